-- Plain rewriting: whether 3 to the 15th is even, in Peano's numerals.

data Nat = Z | S Nat

plus Z n = n
plus (S m) n = S (plus m n)

times Z _ = Z
times (S m) n = plus n (times m n)

power _ Z = S Z
power m (S n) = times (power m n) m

parity :: Nat -> Int
parity Z = 0
parity (S Z) = 1
parity (S (S n)) = parity n

result :: Int
result = parity (power three (times three (S (S three))))
  where three = S (S (S Z))
