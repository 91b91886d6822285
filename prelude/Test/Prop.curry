-- Properties of programs, with the names and types of CurryCheck's library. `narrows test` and `:test` check them.
--
-- A property speaks of all the values of an expression, which are searched for depth first and as they are needed.

module Test.Prop
  ( Prop, PropIO
  , (-=-), (<~>), (~>), (<~), (<~~>), (<=>), (==>), test
  , is, isAlways, isEventually, uniquely, always, eventually
  , failing, successful, deterministic, (#), (#<), (#>)
  , solutionOf, valuesOf, for, forAll, forValues, forAllValues
  , label, classify, trivial, collect, collectAs
  , returns, sameReturns, toError, toIOError
  ) where

import Control.Search.Unsafe (allValues)
import Data.List (intercalate, nub)

infix 1 -=-, <~>, ~>, <~, <~~>, <=>, #, #<, #>
infix 1 `is`, `isAlways`, `isEventually`, `trivial`, `returns`, `sameReturns`
infixr 0 ==>

data Prop = Prop [Test]

data PropIO = PropIO (IO Verdict)

-- With the values that `forAll` has chosen, and its labels.
data Test = Test Verdict [String] [String]

data Verdict = Holds | Rejected | Fails String

testsOf :: Prop -> [Test]
testsOf (Prop tests) = tests

verdict :: Bool -> String -> Verdict
verdict holds reason = if holds then Holds else Fails reason

single :: Verdict -> Prop
single own = Prop [Test own [] []]

-- The values of an expression

valuesOf :: a -> [a]
valuesOf x = allValues x

solutionOf :: Data a => (a -> Bool) -> a
solutionOf p | p x = x where x free

test :: Show a => a -> ([a] -> Bool) -> Prop
test x p = single (verdict (p xs) ("it has " ++ described xs)) where xs = valuesOf x

described :: Show a => [a] -> String
described xs = case splitAt 5 xs of
  ([], _) -> "no value"
  ([x], _) -> "the value " ++ show x
  (first, rest) -> "the values " ++ intercalate ", " (map show first ++ take 1 (map (const "...") rest))

is, isAlways, isEventually :: Show a => a -> (a -> Bool) -> Prop
is x p = test x (\xs -> isSingle xs && p (head xs))
isAlways x p = single (verdict (null others) ("it has " ++ described (take 1 others)))
  where others = filter (not . p) (valuesOf x)
isEventually x p = test x (any p)

isSingle :: [a] -> Bool
isSingle xs = not (null xs) && null (tail xs)

uniquely, always, eventually :: Bool -> Prop
uniquely x = x `is` id
always x = x `isAlways` id
eventually x = x `isEventually` id

failing, successful, deterministic :: Show a => a -> Prop
failing x = test x null
successful x = test x (not . null)
deterministic x = test x isSingle

-- Equal values count once.
(#), (#<), (#>) :: (Eq a, Show a) => a -> Int -> Prop
x # n = test x (\xs -> length (take (n + 1) (nub xs)) == n)
x #< n = test x (\xs -> length (take n (nub xs)) < n)
x #> n = test x (\xs -> length (take (n + 1) (nub xs)) > n)

-- The values of two expressions

(-=-), (<~>), (~>), (<~), (<~~>) :: (Eq a, Show a) => a -> a -> Prop
x -=- y = related (\xs ys -> isSingle xs && isSingle ys && xs == ys) x y
x <~> y = related (\xs ys -> xs `covers` ys && ys `covers` xs) x y
x ~> y = related covers x y
x <~ y = related (flip covers) x y
x <~~> y = related isPermutation x y

related :: Show a => ([a] -> [a] -> Bool) -> a -> a -> Prop
related holds x y = single (verdict (holds xs ys) (sides xs ys))
  where xs = valuesOf x
        ys = valuesOf y

sides :: Show a => [a] -> [a] -> String
sides xs ys = "the left side has " ++ described xs ++ "; the right has " ++ described ys

covers :: Eq a => [a] -> [a] -> Bool
covers xs ys = all (`elem` xs) ys

isPermutation :: Eq a => [a] -> [a] -> Bool
isPermutation [] ys = null ys
isPermutation (x : xs) ys = case break (== x) ys of
  (_, []) -> False
  (before, _ : after) -> isPermutation xs (before ++ after)

-- Only the tester knows the types of the arguments, so it rewrites a property `f <=> g` with `<~>`.
(<=>) :: a -> a -> Prop
_ <=> _ = error "`f <=> g` must be all of a property that has no parameters"

-- Conditions and chosen values

(==>) :: Bool -> Prop -> Prop
condition ==> p = if or (valuesOf condition) then p else single Rejected

for :: Show a => a -> (a -> Prop) -> Prop
for x p = forAll (valuesOf x) p

forAll, forValues :: Show a => [a] -> (a -> Prop) -> Prop
forAll xs p = Prop (diagonal [] (map testsAt xs))
  where testsAt x = [Test own (show x : chosen) labels | Test own chosen labels <- testsOf (p x)]
forValues xs p = forAll xs p

forAllValues :: Show a => (Prop -> Prop) -> [a] -> (a -> Prop) -> Prop
forAllValues change xs p = forAll xs (change . p)

-- Each round takes one test from every row that is open, and opens the next row.
diagonal :: [[Test]] -> [[Test]] -> [Test]
diagonal open rows = if null live && null rows then [] else map head live ++ diagonal (map tail live) (drop 1 rows)
  where live = filter (not . null) (open ++ take 1 rows)

-- Labels

label :: String -> Prop -> Prop
label name p = Prop [Test own chosen (name : labels) | Test own chosen labels <- testsOf p]

classify :: Bool -> String -> Prop -> Prop
classify applies name p = if applies then label name p else p

trivial :: Bool -> Prop -> Prop
trivial applies p = classify applies "trivial" p

collect :: Show a => a -> Prop -> Prop
collect x p = label (show x) p

collectAs :: Show a => String -> a -> Prop -> Prop
collectAs name x p = label (name ++ ": " ++ show x) p

-- Actions

returns :: (Eq a, Show a) => IO a -> a -> PropIO
returns action x = sameReturns action (return x)

sameReturns :: (Eq a, Show a) => IO a -> IO a -> PropIO
sameReturns left right = PropIO (liftM2 (\x y -> verdict (x == y) (sides [x] [y])) left right)

toError :: a -> PropIO
toError x = toIOError (return $! length (valuesOf x))

toIOError :: IO a -> PropIO
toIOError action = PropIO (catch (action >> return (Fails "there is no error")) (\_ -> return Holds))

-- What the tester solves, depth first. Each value is one report, so what was reported outlives an error or a limit.

type Report = (String, [String])

-- Of each property, at most so many tests that hold, and so many that are rejected.
reports :: Int -> Int -> [Prop] -> Report
reports wanted patience (p : ps) =
  reportsOfTests wanted patience (testsOf p) ? ("next", []) ? reports wanted patience ps

reportsOfTests :: Int -> Int -> [Test] -> Report
reportsOfTests wanted patience tests
  | wanted == 0 || null tests = ("done", [])
  | patience == 0 = ("impatient", [])
  | otherwise = case tests of
      Test own chosen labels : rest -> ("trying", chosen) ? case own of
        Holds -> ("holds", labels) ? reportsOfTests (wanted - 1) patience rest
        Rejected -> reportsOfTests wanted (patience - 1) rest
        Fails reason -> ("fails", []) ? ("because", [reason])

reportsOfAction :: Int -> Int -> [PropIO] -> IO Report
reportsOfAction wanted patience [PropIO action] = fmap (\own -> reports wanted patience [single own]) action
