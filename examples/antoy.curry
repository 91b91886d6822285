-- Non-deterministic functions in Curry: Examples 6, 7 and 8 of Antoy's paper.

data Person = Alice | Beth | Carol | Dianna | Fred
data Nat = O | S Nat

parent :: Person -> Person
parent Beth   = Alice ? Fred
parent Dianna = Carol

blueEyed :: Person -> Bool
blueEyed Alice = True

permute :: [a] -> [a]
permute []       = []
permute (x : xs) = insert x (permute xs)

insert, tailInsert :: a -> [a] -> [a]
insert x xs = x : xs ? tailInsert x xs
tailInsert x (y : ys) = y : insert x ys

ok :: a -> Bool
ok _ = True

half :: Nat -> Nat
half O         = O
half (S O)     = O ? S O
half (S (S x)) = S (half x)

loop :: Nat
loop = loop

goal1 = blueEyed (parent Beth)
goal2 = permute [1, 2, 3]
goal3 = ok (half loop)
