-- Values of one of two types, with the names and types of the package `base`.

module Data.Either
  ( Either (..), either, lefts, rights, partitionEithers, isLeft, isRight, fromLeft, fromRight
  ) where

lefts :: [Either a b] -> [a]
lefts values = [x | Left x <- values]

rights :: [Either a b] -> [b]
rights values = [y | Right y <- values]

partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers values = (lefts values, rights values)

isLeft :: Either a b -> Bool
isLeft (Left _) = True
isLeft (Right _) = False

isRight :: Either a b -> Bool
isRight value = not (isLeft value)

fromLeft :: Either a b -> a
fromLeft (Left x) = x

fromRight :: Either a b -> b
fromRight (Right y) = y
