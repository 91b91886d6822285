-- Allocation and higher-order code: sorting by a pairing heap.

data Heap = Empty | Heap Int [Heap]

meld :: Heap -> Heap -> Heap
meld one other = case one of
  Empty -> other
  Heap x xs -> case other of
    Empty -> one
    Heap y ys -> if x <= y then Heap x (other : xs) else Heap y (one : ys)

meldAll :: [Heap] -> Heap
meldAll heaps = case heaps of
  [] -> Empty
  [only] -> only
  one : other : rest -> meld (meld one other) (meldAll rest)

elements :: Heap -> [Int]
elements Empty = []
elements (Heap x heaps) = x : elements (meldAll heaps)

sorted :: Int -> [Int]
sorted seed = elements (foldr (\x -> meld (Heap x [])) Empty (take 20000 (iterate next seed)))
  where next x = (x * 1103 + 12345) `mod` 65521

result :: Int
result = sum [sum (zipWith (*) [1 ..] (sorted seed)) `mod` 1000 | seed <- [1 .. 30]]
