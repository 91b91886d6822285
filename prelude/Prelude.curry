-- The first-order part of Curry's Prelude. A program gets the functions that it calls and does not define.

infixl 9 !!
infixr 8 ^
infixl 7 *, `div`, `mod`, `quot`, `rem`
infixl 6 +, -
infixr 5 ++, :
infix 4 =:=, ==, /=, ===, <, <=, >, >=, `elem`, `notElem`
infixr 3 &&
infixr 2 ||
infixr 0 $, &, &>, ?

data Maybe a = Nothing | Just a
data Either a b = Left a | Right b
data Ordering = LT | EQ | GT

x ? _ = x
_ ? y = y

unknown = x where x free
success = True
otherwise = True
solve True = True
cond True x = x

ifThenElse True x _ = x
ifThenElse False _ y = y

True || _ = True
False || x = x

not True = False
not False = True

id x = x
const x _ = x
fst (x, _) = x
snd (_, y) = y

negate n = 0 - n
abs n = if n < 0 then 0 - n else n
signum n = if n < 0 then -1 else if n == 0 then 0 else 1
even n = n `mod` 2 == 0
odd n = n `mod` 2 /= 0
min m n = if m <= n then m else n
max m n = if m <= n then n else m
compare m n = if m < n then LT else if m == n then EQ else GT

head (x : _) = x
tail (_ : xs) = xs

last [x] = x
last (_ : y : ys) = last (y : ys)

init [_] = []
init (x : y : ys) = x : init (y : ys)

null [] = True
null (_ : _) = False

[] ++ ys = ys
(x : xs) ++ ys = x : xs ++ ys

length [] = 0
length (_ : xs) = 1 + length xs

(x : xs) !! n = if n == 0 then x else n > 0 &> xs !! (n - 1)

reverse xs = onto xs []
  where onto [] ys = ys
        onto (z : zs) ys = onto zs (z : ys)

concat [] = []
concat (xs : xss) = xs ++ concat xss

take n xs = if n <= 0 then [] else fcase xs of
  [] -> []
  y : ys -> y : take (n - 1) ys

drop n xs = if n <= 0 then xs else fcase xs of
  [] -> []
  _ : ys -> drop (n - 1) ys

splitAt n xs = (take n xs, drop n xs)
repeat x = x : repeat x
replicate n x = take n (repeat x)

elem _ [] = False
elem x (y : ys) = x == y || elem x ys

notElem x ys = not (elem x ys)

lookup _ [] = Nothing
lookup k ((key, value) : rest) = if k == key then Just value else lookup k rest

zip [] _ = []
zip (_ : _) [] = []
zip (x : xs) (y : ys) = (x, y) : zip xs ys

zip3 [] _ _ = []
zip3 (_ : _) [] _ = []
zip3 (_ : _) (_ : _) [] = []
zip3 (x : xs) (y : ys) (z : zs) = (x, y, z) : zip3 xs ys zs

unzip [] = ([], [])
unzip ((x, y) : rest) = (x : xs, y : ys) where (xs, ys) = unzip rest

unzip3 [] = ([], [], [])
unzip3 ((x, y, z) : rest) = (x : xs, y : ys, z : zs) where (xs, ys, zs) = unzip3 rest

and [] = True
and (x : xs) = x && and xs

or [] = False
or (x : xs) = x || or xs

sum [] = 0
sum (x : xs) = x + sum xs

product [] = 1
product (x : xs) = x * product xs

maximum [x] = x
maximum (x : y : ys) = max x (maximum (y : ys))

minimum [x] = x
minimum (x : y : ys) = min x (minimum (y : ys))

anyOf (x : xs) = x ? anyOf xs

enumFrom n = n : enumFrom (n + 1)
enumFromTo m n = if m > n then [] else m : enumFromTo (m + 1) n
enumFromThen m k = m : enumFromThen k (k + k - m)
enumFromThenTo m k n = if (if k >= m then m > n else m < n) then [] else m : enumFromThenTo k (k + k - m) n

x ^ n = if n == 0 then 1 else n > 0 &> x * x ^ (n - 1)
divMod m n = (m `div` n, m `mod` n)
quotRem m n = (m `quot` n, m `rem` n)
gcd m n = if n == 0 then abs m else gcd n (m `rem` n)
lcm m n = if m == 0 || n == 0 then 0 else abs (m `quot` gcd m n * n)
