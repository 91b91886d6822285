-- More functions on lists, with the names and types of the package `base`.

module Data.List
  ( elemIndex, elemIndices, find, findIndex, findIndices
  , nub, nubBy, delete, deleteBy, (\\), union, unionBy, intersect, intersectBy
  , intersperse, intercalate, transpose, diagonal, permutations, partition
  , group, groupBy, splitOn, split, inits, tails, replace, isPrefixOf, isSuffixOf, isInfixOf
  , sort, sortBy, insertBy, last, init, sum, product, maximum, minimum, maximumBy, minimumBy
  , scanl, scanl1, scanr, scanr1, mapAccumL, mapAccumR, cycle, unfoldr
  ) where

infix 5 \\

-- Searching

find :: (a -> Bool) -> [a] -> Maybe a
find _ [] = Nothing
find p (x : xs) = if p x then Just x else find p xs

findIndices :: (a -> Bool) -> [a] -> [Int]
findIndices p xs = [i | (i, x) <- zip [0 ..] xs, p x]

findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex p xs = find (const True) (findIndices p xs)

elemIndices :: Eq a => a -> [a] -> [Int]
elemIndices x xs = findIndices (x ==) xs

elemIndex :: Eq a => a -> [a] -> Maybe Int
elemIndex x xs = findIndex (x ==) xs

isPrefixOf :: Eq a => [a] -> [a] -> Bool
isPrefixOf [] _ = True
isPrefixOf (_ : _) [] = False
isPrefixOf (x : xs) (y : ys) = x == y && isPrefixOf xs ys

isSuffixOf :: Eq a => [a] -> [a] -> Bool
isSuffixOf xs ys = reverse xs `isPrefixOf` reverse ys

isInfixOf :: Eq a => [a] -> [a] -> Bool
isInfixOf xs ys = any (isPrefixOf xs) (tails ys)

-- Lists as sets

nub :: Eq a => [a] -> [a]
nub xs = nubBy (==) xs

nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy _ [] = []
nubBy same (x : xs) = x : nubBy same (filter (not . same x) xs)

delete :: Eq a => a -> [a] -> [a]
delete x ys = deleteBy (==) x ys

deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy _ _ [] = []
deleteBy same x (y : ys) = if same x y then ys else y : deleteBy same x ys

(\\) :: Eq a => [a] -> [a] -> [a]
xs \\ [] = xs
xs \\ (y : ys) = delete y xs \\ ys

union :: Eq a => [a] -> [a] -> [a]
union xs ys = filter (`notElem` ys) xs ++ ys

unionBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
unionBy same xs ys = xs ++ [y | y <- nubBy same ys, not (any (`same` y) xs)]

intersect :: Eq a => [a] -> [a] -> [a]
intersect xs ys = intersectBy (==) xs ys

intersectBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
intersectBy same xs ys = [x | x <- xs, any (same x) ys]

-- Rearranging

intersperse :: a -> [a] -> [a]
intersperse _ [] = []
intersperse separator (x : xs) = x : concatMap (\y -> [separator, y]) xs

intercalate :: [a] -> [[a]] -> [a]
intercalate separator xss = concat (intersperse separator xss)

transpose :: [[a]] -> [[a]]
transpose rows = case filter (not . null) rows of
  [] -> []
  rest -> map head rest : transpose (map tail rest)

-- Every element comes up, even of endlessly many endless lists.
diagonal :: [[a]] -> [a]
diagonal rows = from [] rows
  where
    from started [] = concat (transpose started)
    from started (row : later) = across (filter (not . null) (started ++ [row])) later
    across started later = map head started ++ from (map tail started) later

-- Those that move only the first n elements come first, so the list may be endless.
permutations :: [a] -> [[a]]
permutations xs = xs : moving [] xs
  where
    moving _ [] = []
    moving before (y : after) =
      [front ++ after | order <- permutations before, front <- insertions y order] ++ moving (y : before) after
    insertions _ [] = []
    insertions y (z : zs) = (y : z : zs) : map (z :) (insertions y zs)

replace :: a -> Int -> [a] -> [a]
replace _ _ [] = []
replace new at (x : xs) = if at == 0 then new : xs else x : replace new (at - 1) xs

cycle :: [a] -> [a]
cycle (x : xs) = x : xs ++ cycle (x : xs)

-- Sublists

partition :: (a -> Bool) -> [a] -> ([a], [a])
partition _ [] = ([], [])
partition p (x : xs) = if p x then (x : yes, no) else (yes, x : no)
  where (yes, no) = partition p xs

group :: Eq a => [a] -> [[a]]
group xs = groupBy (==) xs

groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy _ [] = []
groupBy same (x : xs) = (x : alike) : groupBy same rest
  where (alike, rest) = span (same x) xs

split :: (a -> Bool) -> [a] -> [[a]]
split isSeparator xs = piece : if null rest then [] else split isSeparator (tail rest)
  where (piece, rest) = break isSeparator xs

splitOn :: Eq a => [a] -> [a] -> [[a]]
splitOn separator xs
  | null separator = error "splitOn: the separator is empty"
  | null xs = [[]]
  | separator `isPrefixOf` xs = [] : splitOn separator (drop (length separator) xs)
  | otherwise = let piece : pieces = splitOn separator (tail xs) in (head xs : piece) : pieces

inits :: [a] -> [[a]]
inits [] = [[]]
inits (x : xs) = [] : map (x :) (inits xs)

tails :: [a] -> [[a]]
tails [] = [[]]
tails (x : xs) = (x : xs) : tails xs

-- Order. Unlike in Haskell, `sortBy` and `insertBy` are given "at most".

sort :: Ord a => [a] -> [a]
sort xs = sortBy (<=) xs

sortBy :: (a -> a -> Bool) -> [a] -> [a]
sortBy atMost xs = mergeAll (map (: []) xs)
  where
    mergeAll [] = []
    mergeAll [run] = run
    mergeAll (first : second : runs) = mergeAll (inPairs (first : second : runs))
    inPairs [] = []
    inPairs [run] = [run]
    inPairs (first : second : runs) = merge first second : inPairs runs
    merge [] zs = zs
    merge (y : ys) [] = y : ys
    merge (y : ys) (z : zs) = if atMost y z then y : merge ys (z : zs) else z : merge (y : ys) zs

insertBy :: (a -> a -> Bool) -> a -> [a] -> [a]
insertBy _ x [] = [x]
insertBy atMost x (y : ys) = if atMost x y then x : y : ys else y : insertBy atMost x ys

maximumBy :: (a -> a -> Ordering) -> [a] -> a
maximumBy order (x : xs) = foldl (\best y -> if order best y == GT then best else y) x xs

minimumBy :: (a -> a -> Ordering) -> [a] -> a
minimumBy order (x : xs) = foldl (\best y -> if order best y == GT then y else best) x xs

-- Accumulating

scanl :: (b -> a -> b) -> b -> [a] -> [b]
scanl f z xs = z : fcase xs of
  [] -> []
  y : ys -> scanl f (f z y) ys

scanl1 :: (a -> a -> a) -> [a] -> [a]
scanl1 _ [] = []
scanl1 f (x : xs) = scanl f x xs

scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr _ z [] = [z]
scanr f z (x : xs) = f x (head rest) : rest
  where rest = scanr f z xs

scanr1 :: (a -> a -> a) -> [a] -> [a]
scanr1 _ [] = []
scanr1 f (x : xs) = scanr f (last (x : xs)) (init (x : xs))

mapAccumL :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumL _ state [] = (state, [])
mapAccumL f state (x : xs) = (final, y : ys)
  where (next, y) = f state x
        (final, ys) = mapAccumL f next xs

mapAccumR :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumR _ state [] = (state, [])
mapAccumR f state (x : xs) = (final, y : ys)
  where (next, ys) = mapAccumR f state xs
        (final, y) = f next x

unfoldr :: (s -> Maybe (a, s)) -> s -> [a]
unfoldr f seed = case f seed of
  Nothing -> []
  Just (x, next) -> x : unfoldr f next
