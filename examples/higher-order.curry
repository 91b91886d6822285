-- Higher-order functions, and narrowing through them.

data Bit = O | I deriving (Eq, Show)

invert :: Bit -> Bit
invert O = I
invert I = O

twice :: (a -> a) -> a -> a
twice f x = f (f x)

bump :: [Int] -> [Int]
bump xs = map (\x -> x + 1) xs

coin :: Int
coin = 0 ? 10

goal1 = bump [1, 2]
goal2 = map (+ coin) [1, 2]
goal3 = map (\x -> x + coin) [1, 2]
