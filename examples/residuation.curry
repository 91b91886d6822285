-- The slides' residuation example in Curry, where `case` makes a function wait for its argument.

data Nat = O | S Nat

add :: Nat -> Nat -> Nat
add x y = case x of
  O   -> y
  S n -> S (add n y)

nat :: Nat -> Bool
nat O     = True
nat (S x) | nat x = True

goal1 = add z O =:= S O &> z where z free
goal2 = (add z O =:= S O & nat z) &> z where z free
