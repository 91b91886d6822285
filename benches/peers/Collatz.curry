-- Loops on integers: the longest Collatz sequence that starts below a bound.

steps :: Int -> Int -> Int
steps count n
  | n == 1 = count
  | even n = steps (count + 1) (n `div` 2)
  | otherwise = steps (count + 1) (3 * n + 1)

result :: Int
result = foldr max 0 [steps 0 n | n <- [1 .. 100000]]
