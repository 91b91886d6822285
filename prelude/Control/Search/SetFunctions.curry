-- Set functions, with the names and types of the package `base`.
--
-- `setN f x1 … xN` is the multiset of the values of `f x1 … xN`. The choices, failures and free variables of the
-- arguments stay outside it, and so do those that it takes to evaluate `f` to a function. The arguments and the set
-- are lazy.

module Control.Search.SetFunctions
  ( Values, set0, set1, set2, set3, set4, set5, set6, set7
  , isEmpty, notEmpty, valueOf, choose, chooseValue, select, selectValue, getSome, getSomeValue
  , mapValues, foldValues, filterValues, minValue, minValueBy, maxValue, maxValueBy
  , values2list, printValues, sortValues, sortValuesBy
  ) where

import Data.List (maximumBy, minimumBy, sortBy)
import Data.Maybe (listToMaybe)

data Values a = Values [a]

setValues :: a -> Int -> [a]
setValues external

outside :: a -> a
outside external

set0 :: b -> Values b
set0 f = Values (setValues f 0)

set1 :: (a1 -> b) -> a1 -> Values b
set1 f x1 = Values (setValues (outside f (outside x1)) 0)

set2 :: (a1 -> a2 -> b) -> a1 -> a2 -> Values b
set2 f x1 x2 = Values (setValues (outside f (outside x1) (outside x2)) 0)

set3 :: (a1 -> a2 -> a3 -> b) -> a1 -> a2 -> a3 -> Values b
set3 f x1 x2 x3 = Values (setValues (outside f (outside x1) (outside x2) (outside x3)) 0)

set4 :: (a1 -> a2 -> a3 -> a4 -> b) -> a1 -> a2 -> a3 -> a4 -> Values b
set4 f x1 x2 x3 x4 = Values (setValues (outside f (outside x1) (outside x2) (outside x3) (outside x4)) 0)

set5 :: (a1 -> a2 -> a3 -> a4 -> a5 -> b) -> a1 -> a2 -> a3 -> a4 -> a5 -> Values b
set5 f x1 x2 x3 x4 x5 =
  Values (setValues (outside f (outside x1) (outside x2) (outside x3) (outside x4) (outside x5)) 0)

set6 :: (a1 -> a2 -> a3 -> a4 -> a5 -> a6 -> b) -> a1 -> a2 -> a3 -> a4 -> a5 -> a6 -> Values b
set6 f x1 x2 x3 x4 x5 x6 =
  Values (setValues (outside f (outside x1) (outside x2) (outside x3) (outside x4) (outside x5) (outside x6)) 0)

set7 :: (a1 -> a2 -> a3 -> a4 -> a5 -> a6 -> a7 -> b) -> a1 -> a2 -> a3 -> a4 -> a5 -> a6 -> a7 -> Values b
set7 f x1 x2 x3 x4 x5 x6 x7 =
  Values (setValues (outside f (outside x1) (outside x2) (outside x3) (outside x4) (outside x5) (outside x6) (outside x7)) 0)

isEmpty :: Values a -> Bool
isEmpty (Values xs) = null xs

notEmpty :: Values a -> Bool
notEmpty (Values xs) = not (null xs)

valueOf :: Eq a => a -> Values a -> Bool
valueOf x (Values xs) = x `elem` xs

-- Any element, and the others.
choose :: Values a -> (a, Values a)
choose (Values (x : xs)) = (x, Values xs) ? case choose (Values xs) of (y, Values ys) -> (y, Values (x : ys))

chooseValue :: Values a -> a
chooseValue (Values xs) = anyOf xs

-- One element, and the others.
select :: Values a -> (a, Values a)
select (Values (x : xs)) = (x, Values xs)

selectValue :: Values a -> a
selectValue (Values xs) = head xs

getSome :: Values a -> IO (Maybe (a, Values a))
getSome values = return (if isEmpty values then Nothing else Just (select values))

getSomeValue :: Values a -> IO (Maybe a)
getSomeValue (Values xs) = return (listToMaybe xs)

mapValues :: (a -> b) -> Values a -> Values b
mapValues f (Values xs) = Values (map f xs)

foldValues :: (a -> a -> a) -> a -> Values a -> a
foldValues f z (Values xs) = foldr f z xs

filterValues :: (a -> Bool) -> Values a -> Values a
filterValues p (Values xs) = Values (filter p xs)

minValue :: Ord a => Values a -> a
minValue (Values xs) = minimum xs

minValueBy :: (a -> a -> Ordering) -> Values a -> a
minValueBy order (Values xs) = minimumBy order xs

maxValue :: Ord a => Values a -> a
maxValue (Values xs) = maximum xs

maxValueBy :: (a -> a -> Ordering) -> Values a -> a
maxValueBy order (Values xs) = maximumBy order xs

values2list :: Values a -> IO [a]
values2list (Values xs) = return xs

printValues :: Show a => Values a -> IO ()
printValues (Values xs) = mapM_ print xs

sortValues :: Ord a => Values a -> [a]
sortValues values = sortValuesBy (<=) values

sortValuesBy :: (a -> a -> Bool) -> Values a -> [a]
sortValuesBy atMost (Values xs) = sortBy atMost xs
