-- Fifty lines of everyday Curry, for the time from the start to the first answer.
import Data.List (nub)

data Tree a = Leaf | Node (Tree a) a (Tree a)
  deriving (Eq, Show)

data Colour = Red | Green | Blue
  deriving (Eq, Show)

data Pupil = Pupil { name :: String, marks :: [Int] }

class Container f where
  contents :: f a -> [a]

instance Container Tree where
  contents Leaf = []
  contents (Node l x r) = contents l ++ [x] ++ contents r

insert :: Ord a => a -> Tree a -> Tree a
insert x Leaf = Node Leaf x Leaf
insert x t@(Node l y r)
  | x < y     = Node (insert x l) y r
  | x > y     = Node l y (insert x r)
  | otherwise = t

treeSort :: Ord a => [a] -> [a]
treeSort = contents . foldr insert Leaf

final :: Data a => [a] -> a
final (_ ++ [x]) = x

colour :: Colour
colour = Red ? Green ? Blue

triangle :: [Colour]
triangle | nub cs == cs && head cs == Red && final cs == Blue = cs
  where cs = [colour, colour, colour]

average :: Pupil -> Int
average p = sum (marks p) `div` length (marks p)

report :: [Pupil] -> [String]
report pupils = [name p ++ ": " ++ show (average p) | p <- pupils, average p >= 5]

primes :: [Int]
primes = sieve [2 ..]
  where sieve (p : ns) = p : sieve (filter (\n -> n `mod` p /= 0) ns)

main :: ([Int], [Colour], [String], [Int])
main = (treeSort [3, 1, 2], triangle, report [Pupil "Ana" [6, 8]], take 5 primes)
