-- The values of an expression as data, with the names and types of the package `base`.
--
-- They are unsafe in that the result depends on what has been evaluated before. Set functions do not.

module Control.Search.Unsafe (allValues, oneValue, someValue, isFail, rewriteAll, rewriteSome) where

import Data.Maybe (listToMaybe)

allValuesAfter :: a -> Int -> [a]
allValuesAfter external

allValues :: a -> [a]
allValues x = allValuesAfter x 0

oneValue :: a -> Maybe a
oneValue x = listToMaybe (allValues x)

someValue :: a -> a
someValue x = head (allValues x)

isFail :: a -> Bool
isFail x = null (allValues x)

rewriteAll :: a -> [a]
rewriteAll = allValues

rewriteSome :: a -> Maybe a
rewriteSome = oneValue
