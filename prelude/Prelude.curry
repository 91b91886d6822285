-- Curry's Prelude, with the names and types of the package `base`.
--
-- Every function has a signature, so that only what a program uses is checked. A rule `f = g` gives `g` another name,
-- and takes no step. Derived instances also see the names that are not exported.

module Prelude
  ( Int, Float, Char, Bool (..), Ordering (..), Maybe (..), Either (..), String, Success, DET
  , Data (..), (/==), Eq (..), Ord (..), Bounded (..), Enum (..)
  , Show (..), ShowS, shows, showChar, showString, showParen, showTuple
  , Read (..), ReadS, reads, readParen, read, lex
  , Num (..), Fractional (..), Real (..), Integral (..), RealFrac (..), Floating (..)
  , even, odd, fromIntegral, realToFrac, (^), gcd, lcm
  , Monoid (..), Functor (..), Applicative (..), Alternative (..), Monad (..), MonadFail (..)
  , (<$>), (=<<), ap, liftM2, sequence, sequence_, mapM, mapM_
  , ord, chr, isUpper, isLower, isAlpha, isDigit, isAlphaNum, isBinDigit, isOctDigit, isHexDigit, isSpace
  , lines, unlines, words, unwords
  , ($), ($!), ($!!), ($#), ($##), seq, ensureNotFree, ensureSpine, normalForm, groundNormalForm
  , (.), id, const, asTypeOf, curry, uncurry, flip, until, apply, PEVAL
  , (&&), (||), not, otherwise, ifThenElse, maybe, either, fst, snd, failed, error
  , head, tail, last, init, null, (++), length, (!!), map, foldl, foldl1, foldr, foldr1, filter
  , zip, zip3, zipWith, zipWith3, unzip, unzip3, concat, concatMap, iterate, repeat, replicate
  , take, drop, splitAt, takeWhile, dropWhile, span, break, reverse
  , and, or, any, all, elem, notElem, lookup, sum, product, maximum, minimum
  , (?), anyOf, unknown, success, solve, doSolve, cond, (=:=), (=:<=), (=:<<=), constrEq, (&), (&>)
  , IO, FilePath, getChar, getLine, putChar, putStr, putStrLn, print, readFile, writeFile, appendFile
  , IOError (..), userError, ioError, catch
  ) where

infixr 9 .
infixl 9 !!
infixl 7 *, /, `div`, `mod`, `quot`, `rem`
infixl 6 +, -
infixr 5 ++
infix 4 ==, /=, <, <=, >, >=, ===, /==, =:=, =:<=, =:<<=, `elem`, `notElem`
infixl 4 <$, <$>, <*>, <*, *>
infixl 3 <|>
infixr 3 &&
infixr 2 ||
infixl 1 >>, >>=
infixr 1 =<<
infixr 0 ?, $, $!, $!!, $#, $##, `seq`, &, &>

-- Types

data Int
data Float
data Char

data Bool = False | True
  deriving (Eq, Ord, Enum, Bounded, Show, Read)

data Ordering = LT | EQ | GT
  deriving (Eq, Ord, Enum, Bounded, Show, Read)

data Maybe a = Nothing | Just a
  deriving (Eq, Ord, Show, Read)

data Either a b = Left a | Right b
  deriving (Eq, Ord, Show, Read)

type String = [Char]
type Success = Bool
type DET a = a

-- Choices and constraints

(?) :: a -> a -> a
x ? _ = x
_ ? y = y

anyOf :: [a] -> a
anyOf (x : xs) = x ? anyOf xs

unknown :: Data a => a
unknown = x where x free

failed :: a
failed external

error :: String -> a
error external

(=:=), (=:<=) :: Data a => a -> a -> Bool
(=:=) external
(=:<=) external

(=:<<=) :: Data a => a -> a -> Bool
(=:<<=) = (=:<=)

constrEq :: a -> a -> Bool
constrEq external

(&) :: Bool -> Bool -> Bool
(&) external

(&>) :: Bool -> a -> a
(&>) external

success :: Success
success = True

solve :: Bool -> Bool
solve True = True

cond :: Bool -> a -> a
cond True x = x

doSolve :: Bool -> IO ()
doSolve True = return ()

-- The order of evaluation

seq, deepSeq, groundSeq :: a -> b -> b
seq external
deepSeq external
groundSeq external

ensureNotFree :: a -> a
ensureNotFree external

ensureSpine :: [a] -> [a]
ensureSpine list = case list of
  [] -> []
  x : xs -> x : ensureSpine xs

normalForm :: a -> a
normalForm x = deepSeq x x

groundNormalForm :: a -> a
groundNormalForm x = groundSeq x x

($), ($!), ($!!), ($#), ($##) :: (a -> b) -> a -> b
f $ x = f x
f $! x = x `seq` f x
f $!! x = f $! normalForm x
f $# x = f $! ensureNotFree x
f $## x = f $! groundNormalForm x

-- Functions

id :: a -> a
id x = x

const :: a -> b -> a
const x _ = x

asTypeOf :: a -> a -> a
asTypeOf x _ = x

(.) :: (b -> c) -> (a -> b) -> a -> c
(.) f g x = f (g x)

flip :: (a -> b -> c) -> b -> a -> c
flip f x y = f y x

curry :: ((a, b) -> c) -> a -> b -> c
curry f x y = f (x, y)

uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f (x, y) = f x y

until :: (a -> Bool) -> (a -> a) -> a -> a
until p f x = if p x then x else until p f (f x)

apply :: (a -> b) -> a -> b
apply f x = f x

PEVAL :: a -> a
PEVAL x = x

-- Truth values, pairs and alternatives

(&&) :: Bool -> Bool -> Bool
(&&) external

(||) :: Bool -> Bool -> Bool
True || _ = True
False || x = x

not :: Bool -> Bool
not True = False
not False = True

otherwise :: Bool
otherwise = True

ifThenElse :: Bool -> a -> a -> a
ifThenElse True x _ = x
ifThenElse False _ y = y

fst :: (a, b) -> a
fst (x, _) = x

snd :: (a, b) -> b
snd (_, y) = y

maybe :: b -> (a -> b) -> Maybe a -> b
maybe z _ Nothing = z
maybe _ f (Just x) = f x

either :: (a -> c) -> (b -> c) -> Either a b -> c
either f _ (Left x) = f x
either _ g (Right y) = g y

-- Lists

head :: [a] -> a
head (x : _) = x

tail :: [a] -> [a]
tail (_ : xs) = xs

last :: [a] -> a
last [x] = x
last (_ : y : ys) = last (y : ys)

init :: [a] -> [a]
init [_] = []
init (x : y : ys) = x : init (y : ys)

null :: [a] -> Bool
null [] = True
null (_ : _) = False

(++) :: [a] -> [a] -> [a]
[] ++ ys = ys
(x : xs) ++ ys = x : xs ++ ys

length :: [a] -> Int
length [] = 0
length (_ : xs) = 1 + length xs

(!!) :: [a] -> Int -> a
(x : xs) !! n = if n == 0 then x else n > 0 &> xs !! (n - 1)

map :: (a -> b) -> [a] -> [b]
map _ [] = []
map f (x : xs) = f x : map f xs

filter :: (a -> Bool) -> [a] -> [a]
filter _ [] = []
filter p (x : xs) = if p x then x : filter p xs else filter p xs

foldl :: (b -> a -> b) -> b -> [a] -> b
foldl _ z [] = z
foldl f z (x : xs) = foldl f (f z x) xs

foldl1 :: (a -> a -> a) -> [a] -> a
foldl1 f (x : xs) = foldl f x xs

foldr :: (a -> b -> b) -> b -> [a] -> b
foldr _ z [] = z
foldr f z (x : xs) = f x (foldr f z xs)

foldr1 :: (a -> a -> a) -> [a] -> a
foldr1 _ [x] = x
foldr1 f (x : y : ys) = f x (foldr1 f (y : ys))

reverse :: [a] -> [a]
reverse xs = onto xs []
  where onto [] ys = ys
        onto (z : zs) ys = onto zs (z : ys)

concat :: [[a]] -> [a]
concat [] = []
concat (xs : xss) = xs ++ concat xss

concatMap :: (a -> [b]) -> [a] -> [b]
concatMap _ [] = []
concatMap f (x : xs) = f x ++ concatMap f xs

iterate :: (a -> a) -> a -> [a]
iterate f x = x : iterate f (f x)

repeat :: a -> [a]
repeat x = x : repeat x

replicate :: Int -> a -> [a]
replicate n x = if n <= 0 then [] else x : replicate (n - 1) x

take :: Int -> [a] -> [a]
take n xs = if n <= 0 then [] else fcase xs of
  [] -> []
  y : ys -> y : take (n - 1) ys

drop :: Int -> [a] -> [a]
drop n xs = if n <= 0 then xs else case xs of
  [] -> []
  _ : ys -> drop (n - 1) ys

splitAt :: Int -> [a] -> ([a], [a])
splitAt n xs = if n <= 0 then ([], xs) else fcase xs of
  [] -> ([], [])
  y : ys -> let (front, back) = splitAt (n - 1) ys in (y : front, back)

takeWhile :: (a -> Bool) -> [a] -> [a]
takeWhile _ [] = []
takeWhile p (x : xs) = if p x then x : takeWhile p xs else []

dropWhile :: (a -> Bool) -> [a] -> [a]
dropWhile _ [] = []
dropWhile p (x : xs) = if p x then dropWhile p xs else x : xs

span :: (a -> Bool) -> [a] -> ([a], [a])
span _ [] = ([], [])
span p (x : xs) = if p x then let (ys, zs) = span p xs in (x : ys, zs) else ([], x : xs)

break :: (a -> Bool) -> [a] -> ([a], [a])
break p xs = span (not . p) xs

zip :: [a] -> [b] -> [(a, b)]
zip [] _ = []
zip (_ : _) [] = []
zip (x : xs) (y : ys) = (x, y) : zip xs ys

zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 [] _ _ = []
zip3 (_ : _) [] _ = []
zip3 (_ : _) (_ : _) [] = []
zip3 (x : xs) (y : ys) (z : zs) = (x, y, z) : zip3 xs ys zs

zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith _ [] _ = []
zipWith _ (_ : _) [] = []
zipWith f (x : xs) (y : ys) = f x y : zipWith f xs ys

zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 _ [] _ _ = []
zipWith3 _ (_ : _) [] _ = []
zipWith3 _ (_ : _) (_ : _) [] = []
zipWith3 f (x : xs) (y : ys) (z : zs) = f x y z : zipWith3 f xs ys zs

unzip :: [(a, b)] -> ([a], [b])
unzip [] = ([], [])
unzip ((x, y) : rest) = (x : xs, y : ys) where (xs, ys) = unzip rest

unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 [] = ([], [], [])
unzip3 ((x, y, z) : rest) = (x : xs, y : ys, z : zs) where (xs, ys, zs) = unzip3 rest

and :: [Bool] -> Bool
and [] = True
and (x : xs) = x && and xs

or :: [Bool] -> Bool
or [] = False
or (x : xs) = x || or xs

any :: (a -> Bool) -> [a] -> Bool
any _ [] = False
any p (x : xs) = p x || any p xs

all :: (a -> Bool) -> [a] -> Bool
all _ [] = True
all p (x : xs) = p x && all p xs

elem :: Eq a => a -> [a] -> Bool
elem _ [] = False
elem x (y : ys) = x == y || elem x ys

notElem :: Eq a => a -> [a] -> Bool
notElem x ys = not (elem x ys)

lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup _ [] = Nothing
lookup k ((key, value) : rest) = if k == key then Just value else lookup k rest

sum :: Num a => [a] -> a
sum [] = 0
sum (x : xs) = x + sum xs

product :: Num a => [a] -> a
product [] = 1
product (x : xs) = x * product xs

maximum :: Ord a => [a] -> a
maximum [x] = x
maximum (x : y : ys) = max x (maximum (y : ys))

minimum :: Ord a => [a] -> a
minimum [x] = x
minimum (x : y : ys) = min x (minimum (y : ys))

-- Characters and strings

ord :: Char -> Int
ord external

chr :: Int -> Char
chr external

isUpper, isLower, isAlpha, isDigit, isAlphaNum, isBinDigit, isOctDigit, isHexDigit, isSpace :: Char -> Bool
isUpper, isLower, isAlpha, isDigit, isAlphaNum, isBinDigit, isOctDigit, isHexDigit, isSpace external

lines :: String -> [String]
lines [] = []
lines (c : cs) = line : lines (drop 1 rest) where (line, rest) = break (== '\n') (c : cs)

unlines :: [String] -> String
unlines [] = []
unlines (line : rest) = line ++ '\n' : unlines rest

words :: String -> [String]
words text = case dropWhile isSpace text of
  [] -> []
  start -> let (word, rest) = break isSpace start in word : words rest

unwords :: [String] -> String
unwords [] = []
unwords [word] = word
unwords (word : next : rest) = word ++ ' ' : unwords (next : rest)

-- Equality and order

class Data a where
  (===) :: a -> a -> Bool
  aValue :: a

(/==) :: Data a => a -> a -> Bool
x /== y = not (x === y)

instance Data Int where
  (===) = primEq
  aValue = from 0 where from n = n ? from (if n > 0 then 0 - n else 1 - n)

instance Data Float where
  (===) = primEq
  aValue = x where x free

instance Data Char where
  (===) = primEq
  aValue = anyOf [minBound ..]

class Eq a where
  (==), (/=) :: a -> a -> Bool
  x == y = not (x /= y)
  x /= y = not (x == y)

instance Eq Int where
  (==) = primEq
  (/=) = primNotEq

instance Eq Float where
  (==) = primEq
  (/=) = primNotEq

instance Eq Char where
  (==) = primEq
  (/=) = primNotEq

class Eq a => Ord a where
  compare :: a -> a -> Ordering
  (<), (<=), (>), (>=) :: a -> a -> Bool
  min, max :: a -> a -> a
  compare x y = if x == y then EQ else if x <= y then LT else GT
  x < y = x <= y && x /= y
  x <= y = compare x y /= GT
  x > y = not (x <= y)
  x >= y = y <= x
  min x y = if x <= y then x else y
  max x y = if x >= y then x else y

instance Ord Int where
  (<) = primLess
  (<=) = primAtMost
  (>) = primGreater
  (>=) = primAtLeast

instance Ord Float where
  (<) = primLessLiterals
  (<=) = primAtMostLiterals
  (>) = primGreaterLiterals
  (>=) = primAtLeastLiterals

instance Ord Char where
  (<) = primLessLiterals
  (<=) = primAtMostLiterals
  (>) = primGreaterLiterals
  (>=) = primAtLeastLiterals

-- Enumerations

class Bounded a where
  minBound, maxBound :: a

instance Bounded Int where
  minBound = -9223372036854775807 - 1
  maxBound = 9223372036854775807

instance Bounded Char where
  minBound = chr 0
  maxBound = chr 1114111

class Enum a where
  succ, pred :: a -> a
  toEnum :: Int -> a
  fromEnum :: a -> Int
  enumFrom :: a -> [a]
  enumFromThen, enumFromTo :: a -> a -> [a]
  enumFromThenTo :: a -> a -> a -> [a]
  succ x = toEnum (fromEnum x + 1)
  pred x = toEnum (fromEnum x - 1)
  enumFrom x = map toEnum [fromEnum x ..]
  enumFromThen x y = map toEnum [fromEnum x, fromEnum y ..]
  enumFromTo x z = map toEnum [fromEnum x .. fromEnum z]
  enumFromThenTo x y z = map toEnum [fromEnum x, fromEnum y .. fromEnum z]

instance Enum Int where
  succ n = n + 1
  pred n = n - 1
  toEnum n = n
  fromEnum n = n
  enumFrom n = n : enumFrom (n + 1)
  enumFromThen m k = m : enumFromThen k (k + k - m)
  enumFromTo m n = if m > n then [] else m : enumFromTo (m + 1) n
  enumFromThenTo m k n = if (if k >= m then m > n else m < n) then [] else m : enumFromThenTo k (k + k - m) n

instance Enum Char where
  toEnum = chr
  fromEnum = ord
  enumFrom c = enumFromTo c maxBound
  enumFromThen c d = enumFromThenTo c d (if d >= c then maxBound else minBound)
  enumFromTo c e = map chr (filter isCodeOfChar [ord c .. ord e])
  enumFromThenTo c d e = map chr (filter isCodeOfChar [ord c, ord d .. ord e])

-- Unicode keeps a range of codes from characters.
isCodeOfChar :: Int -> Bool
isCodeOfChar n = n < 55296 || n > 57343

-- A range may end up to half a step beyond its limit, since the steps are not exact.
instance Enum Float where
  succ x = x + 1.0
  pred x = x - 1.0
  toEnum n = fromInt n
  fromEnum x = truncate x
  enumFrom x = x : enumFrom (x + 1.0)
  enumFromThen x y = x : enumFromThen y (y + y - x)
  enumFromTo x z = enumFromThenTo x (x + 1.0) z
  enumFromThenTo x y z = takeWhile (if y >= x then (<= limit) else (>= limit)) (enumFromThen x y)
    where limit = z + (y - x) / 2.0

instance Enum () where
  toEnum n = if n == 0 then () else error "toEnum: no constructor has this number"
  fromEnum () = 0
  enumFrom () = [()]
  enumFromThen () () = repeat ()

-- Numbers

class Num a where
  (+), (-), (*) :: a -> a -> a
  negate, abs, signum :: a -> a
  fromInt :: Int -> a
  x - y = x + negate y
  negate x = 0 - x

instance Num Int where
  (+) = primAdd
  (-) = primSubtract
  (*) = primMultiply
  abs n = if n < 0 then 0 - n else n
  signum n = if n < 0 then -1 else if n == 0 then 0 else 1
  fromInt n = n

instance Num Float where
  (+) = primAddFloats
  (-) = primSubtractFloats
  (*) = primMultiplyFloats
  abs x = if x < 0.0 then 0.0 - x else x
  signum x = if x < 0.0 then -1.0 else if x == 0.0 then 0.0 else 1.0
  fromInt = primIntToFloat

class Num a => Fractional a where
  (/) :: a -> a -> a
  recip :: a -> a
  fromFloat :: Float -> a
  x / y = x * recip y
  recip x = 1 / x

instance Fractional Float where
  (/) = primDivideFloats
  fromFloat x = x

class (Num a, Ord a) => Real a where
  toFloat :: a -> Float

instance Real Int where
  toFloat n = fromInt n

instance Real Float where
  toFloat x = x

class (Real a, Enum a) => Integral a where
  div, mod, quot, rem :: a -> a -> a
  divMod, quotRem :: a -> a -> (a, a)
  toInt :: a -> Int
  div m n = fst (divMod m n)
  mod m n = snd (divMod m n)
  quot m n = fst (quotRem m n)
  rem m n = snd (quotRem m n)
  divMod m n = (m `div` n, m `mod` n)
  quotRem m n = (m `quot` n, m `rem` n)

instance Integral Int where
  div = primDiv
  mod = primMod
  quot = primQuot
  rem = primRem
  toInt n = n

class (Real a, Fractional a) => RealFrac a where
  properFraction :: Integral b => a -> (b, a)
  truncate, round, ceiling, floor :: Integral b => a -> b
  truncate x = fst (properFraction x)
  round x = truncate (if x < 0 then x - 0.5 else x + 0.5)
  ceiling x = case properFraction x of (n, part) -> if part > 0 then n + 1 else n
  floor x = case properFraction x of (n, part) -> if part < 0 then n - 1 else n

instance RealFrac Float where
  properFraction x = (truncate x, x - fromInt (truncate x))
  truncate x = fromInt (primTruncate x)
  round x = fromInt (primRound x)
  ceiling x = fromInt (primCeiling x)
  floor x = fromInt (primFloor x)

class Fractional a => Floating a where
  pi :: a
  exp, log, sqrt, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh :: a -> a
  (**), logBase :: a -> a -> a
  sqrt x = x ** 0.5
  x ** y = exp (log x * y)
  logBase b x = log x / log b
  tan x = sin x / cos x
  tanh x = sinh x / cosh x

instance Floating Float where
  pi = 3.141592653589793
  (**) = primPower
  exp = primExp
  log = primLog
  sqrt = primSqrt
  sin = primSin
  cos = primCos
  tan = primTan
  asin = primAsin
  acos = primAcos
  atan = primAtan
  sinh = primSinh
  cosh = primCosh
  tanh = primTanh
  asinh = primAsinh
  acosh = primAcosh
  atanh = primAtanh

even, odd :: Integral a => a -> Bool
even n = n `mod` 2 == 0
odd n = n `mod` 2 /= 0

fromIntegral :: (Integral a, Num b) => a -> b
fromIntegral n = fromInt (toInt n)

realToFrac :: (Real a, Fractional b) => a -> b
realToFrac x = fromFloat (toFloat x)

(^) :: (Num a, Integral b) => a -> b -> a
x ^ n | n < 0 = error "negative exponent"
      | n == 0 = 1
      | even n = (x * x) ^ (n `div` 2)
      | otherwise = x * x ^ (n - 1)

gcd, lcm :: Integral a => a -> a -> a
gcd m n = if n == 0 then abs m else gcd n (m `rem` n)
lcm m n = if m == 0 || n == 0 then 0 else abs (m `quot` gcd m n * n)

-- Showing

type ShowS = String -> String

class Show a where
  show :: a -> String
  showsPrec :: Int -> a -> ShowS
  showList :: [a] -> ShowS
  show x = showsPrec 0 x ""
  showsPrec _ x rest = show x ++ rest
  showList xs rest = '[' : commaSeparated (map shows xs) (']' : rest)

instance Show Int where
  show = primShow
  showsPrec d n = showParen (d > 6 && n < 0) (showString (show n))

instance Show Float where
  show = primShow
  showsPrec d x = showParen (d > 6 && x < 0.0) (showString (show x))

instance Show Char where
  show = primShow
  showList text rest = primShow text ++ rest

instance Show a => Show [a] where
  showsPrec _ xs = showList xs

shows :: Show a => a -> ShowS
shows x rest = showsPrec 0 x rest

showChar :: Char -> ShowS
showChar c rest = c : rest

showString :: String -> ShowS
showString text rest = text ++ rest

showParen :: Bool -> ShowS -> ShowS
showParen True inner rest = '(' : inner (')' : rest)
showParen False inner rest = inner rest

showTuple :: [ShowS] -> ShowS
showTuple parts rest = '(' : commaSeparated parts (')' : rest)

commaSeparated :: [ShowS] -> ShowS
commaSeparated [] rest = rest
commaSeparated [part] rest = part rest
commaSeparated (part : next : parts) rest = part (',' : commaSeparated (next : parts) rest)

-- Reading

type ReadS a = String -> [(a, String)]

class Read a where
  readsPrec :: Int -> ReadS a
  readList :: ReadS [a]
  readList = readBracketed

instance Read Int where
  readsPrec _ = readSigned primReadInt

instance Read Float where
  readsPrec _ = readSigned primReadFloat

instance Read Char where
  readsPrec _ = readParen False (readLiteral primReadChar)
  readList text = readParen False (readLiteral primReadString) text ++ readBracketed text

instance Read a => Read [a] where
  readsPrec _ = readList

reads :: Read a => ReadS a
reads text = readsPrec 0 text

read :: Read a => String -> a
read text = case [x | (x, rest) <- reads text, all isSpace rest] of
  [x] -> x

readParen :: Bool -> ReadS a -> ReadS a
readParen True inner text =
  [(x, rest) | start <- afterToken "(" text, (x, end) <- readParen False inner start, rest <- afterToken ")" end]
readParen False inner text = inner text ++ readParen True inner text

readBracketed :: Read a => ReadS [a]
readBracketed text = readParen False (\start -> concatMap elements (afterToken "[" start)) text
  where elements s = closing s ++ element s
        element s = [(x : xs, rest) | (x, next) <- reads s, (xs, rest) <- further next]
        further s = closing s ++ concatMap element (afterToken "," s)
        closing s = [([], rest) | rest <- afterToken "]" s]

readLiteral :: (String -> [a]) -> ReadS a
readLiteral value text = [(x, rest) | (token, rest) <- lex text, x <- value token]

readSigned :: (String -> [a]) -> ReadS a
readSigned value text = readParen False (\s -> readLiteral value s ++ concatMap negative (afterToken "-" s)) text
  where negative s = readLiteral (\digits -> value ('-' : digits)) s

-- What follows a token, if the text starts with it.
afterToken :: String -> String -> [String]
afterToken wanted text = [rest | (token, rest) <- lex text, token == wanted]

lex :: ReadS String
lex [] = [("", "")]
lex (c : cs)
  | isSpace c = lex cs
  | c == '"' || c == '\'' = prefixed [c] (quoted cs)
  | c `elem` ",;()[]{}`" = [([c], cs)]
  | isSymbol c = [span isSymbol (c : cs)]
  | isDigit c = digits fraction (c : cs)
  | inName c = [span inName (c : cs)]
  | otherwise = []
  where
    isSymbol x = x `elem` "!@#$%&*+./<=>?\\^|:-~"
    inName x = isAlphaNum x || x == '_' || x == '\'' || ord x > 127
    prefixed start found = [(start ++ token, rest) | (token, rest) <- found]
    quoted s = case s of
      [] -> []
      '\\' : x : xs -> prefixed ['\\', x] (quoted xs)
      x : xs -> if x == c then [([x], xs)] else prefixed [x] (quoted xs)
    digits next s = case span isDigit s of (ds, rest) -> prefixed ds (next rest)
    fraction s = case s of
      '.' : x : xs | isDigit x -> prefixed "." (digits power (x : xs))
      _ -> power s
    power s = case s of
      e : x : xs | e `elem` "eE" && isDigit x -> prefixed [e] (digits end (x : xs))
      e : sign : x : xs | e `elem` "eE" && sign `elem` "+-" && isDigit x -> prefixed [e, sign] (digits end (x : xs))
      _ -> end s
    end s = [("", s)]

-- Monoids

class Monoid a where
  mempty :: a
  mappend :: a -> a -> a
  mconcat :: [a] -> a
  mconcat xs = foldr mappend mempty xs

instance Monoid () where
  mempty = ()
  mappend _ _ = ()

instance Monoid [a] where
  mempty = []
  mappend xs ys = xs ++ ys

instance Monoid Ordering where
  mempty = EQ
  mappend LT _ = LT
  mappend EQ order = order
  mappend GT _ = GT

instance Monoid a => Monoid (Maybe a) where
  mempty = Nothing
  mappend Nothing m = m
  mappend (Just x) Nothing = Just x
  mappend (Just x) (Just y) = Just (mappend x y)

instance Monoid b => Monoid (a -> b) where
  mempty _ = mempty
  mappend f g x = mappend (f x) (g x)

instance (Monoid a, Monoid b) => Monoid (a, b) where
  mempty = (mempty, mempty)
  mappend (x1, x2) (y1, y2) = (mappend x1 y1, mappend x2 y2)

instance (Monoid a, Monoid b, Monoid c) => Monoid (a, b, c) where
  mempty = (mempty, mempty, mempty)
  mappend (x1, x2, x3) (y1, y2, y3) = (mappend x1 y1, mappend x2 y2, mappend x3 y3)

-- Functors and monads. The functions on monads use only `>>=`, `>>` and `return`, so they work for an instance of
-- Monad whose superclasses have no methods.

class Functor f where
  fmap :: (a -> b) -> f a -> f b
  (<$) :: a -> f b -> f a
  x <$ m = fmap (const x) m

class Functor f => Applicative f where
  pure :: a -> f a
  (<*>) :: f (a -> b) -> f a -> f b
  (*>) :: f a -> f b -> f b
  (<*) :: f a -> f b -> f a
  liftA2 :: (a -> b -> c) -> f a -> f b -> f c
  m <*> n = liftA2 id m n
  m *> n = liftA2 (\_ y -> y) m n
  m <* n = liftA2 const m n
  liftA2 f m n = fmap f m <*> n

class Applicative f => Alternative f where
  empty :: f a
  (<|>) :: f a -> f a -> f a
  some, many :: f a -> f [a]
  some m = fmap (:) m <*> many m
  many m = some m <|> pure []

class Applicative m => Monad m where
  (>>=) :: m a -> (a -> m b) -> m b
  (>>) :: m a -> m b -> m b
  return :: a -> m a
  m >> n = m >>= \_ -> n
  return x = pure x

class Monad m => MonadFail m where
  fail :: String -> m a

(<$>) :: Functor f => (a -> b) -> f a -> f b
f <$> m = fmap f m

(=<<) :: Monad m => (a -> m b) -> m a -> m b
f =<< m = m >>= f

ap :: Monad m => m (a -> b) -> m a -> m b
ap m n = m >>= \f -> n >>= \x -> return (f x)

liftM2 :: Monad m => (a -> b -> c) -> m a -> m b -> m c
liftM2 f m n = m >>= \x -> n >>= \y -> return (f x y)

sequence :: Monad m => [m a] -> m [a]
sequence [] = return []
sequence (m : ms) = m >>= \x -> sequence ms >>= \xs -> return (x : xs)

sequence_ :: Monad m => [m a] -> m ()
sequence_ [] = return ()
sequence_ (m : ms) = m >> sequence_ ms

mapM :: Monad m => (a -> m b) -> [a] -> m [b]
mapM f xs = sequence (map f xs)

mapM_ :: Monad m => (a -> m b) -> [a] -> m ()
mapM_ f xs = sequence_ (map f xs)

instance Functor [] where
  fmap f xs = map f xs

instance Applicative [] where
  pure x = [x]
  fs <*> xs = [f x | f <- fs, x <- xs]

instance Alternative [] where
  empty = []
  xs <|> ys = xs ++ ys

instance Monad [] where
  xs >>= f = concatMap f xs
  return x = [x]

instance MonadFail [] where
  fail _ = []

instance Functor Maybe where
  fmap _ Nothing = Nothing
  fmap f (Just x) = Just (f x)

instance Applicative Maybe where
  pure x = Just x
  Nothing <*> _ = Nothing
  Just f <*> m = fmap f m

instance Alternative Maybe where
  empty = Nothing
  Nothing <|> m = m
  Just x <|> _ = Just x

instance Monad Maybe where
  Nothing >>= _ = Nothing
  Just x >>= f = f x
  return x = Just x

instance MonadFail Maybe where
  fail _ = Nothing

instance Functor (Either e) where
  fmap _ (Left e) = Left e
  fmap f (Right x) = Right (f x)

instance Applicative (Either e) where
  pure x = Right x
  Left e <*> _ = Left e
  Right f <*> m = fmap f m

instance Monad (Either e) where
  Left e >>= _ = Left e
  Right x >>= f = f x
  return x = Right x

instance Functor ((,) c) where
  fmap f (c, x) = (c, f x)

instance Functor ((->) r) where
  fmap f g x = f (g x)

instance Applicative ((->) r) where
  pure x _ = x
  (<*>) f g x = f x (g x)

instance Monad ((->) r) where
  (>>=) f g x = g (f x) x

-- Primitives. Each is shown as the method that it is.

primEq, primNotEq, primLessLiterals, primAtMostLiterals, primGreaterLiterals, primAtLeastLiterals :: a -> a -> Bool
primEq, primNotEq, primLessLiterals, primAtMostLiterals, primGreaterLiterals, primAtLeastLiterals external

primLess, primAtMost, primGreater, primAtLeast :: Int -> Int -> Bool
primLess, primAtMost, primGreater, primAtLeast external

primAdd, primSubtract, primMultiply, primDiv, primMod, primQuot, primRem :: Int -> Int -> Int
primAdd, primSubtract, primMultiply, primDiv, primMod, primQuot, primRem external

primAddFloats, primSubtractFloats, primMultiplyFloats, primDivideFloats, primPower :: Float -> Float -> Float
primAddFloats, primSubtractFloats, primMultiplyFloats, primDivideFloats, primPower external

primExp, primLog, primSqrt, primSin, primCos, primTan, primAsin, primAcos, primAtan :: Float -> Float
primExp, primLog, primSqrt, primSin, primCos, primTan, primAsin, primAcos, primAtan external

primSinh, primCosh, primTanh, primAsinh, primAcosh, primAtanh :: Float -> Float
primSinh, primCosh, primTanh, primAsinh, primAcosh, primAtanh external

primTruncate, primRound, primCeiling, primFloor :: Float -> Int
primTruncate, primRound, primCeiling, primFloor external

primIntToFloat :: Int -> Float
primShow :: a -> String
primIntToFloat, primShow external

-- The value of a token, or none.
primReadInt :: String -> [Int]
primReadFloat :: String -> [Float]
primReadChar :: String -> [Char]
primReadString :: String -> [String]
primReadInt, primReadFloat, primReadChar, primReadString external

-- Input and output

-- An action is given the number of requests so far, so that each waits for the one before it.
data IO a = IO (Int -> Outcome a)

data Outcome a = Done Int a | Thrown Int IOError

data IOError = IOError String | UserError String | FailError String | NondetError String
  deriving Eq

type FilePath = String

instance Show IOError where
  show (IOError message) = "i/o error: " ++ message
  show (UserError message) = "user error: " ++ message
  show (FailError message) = "fail error: " ++ message
  show (NondetError message) = "nondet error: " ++ message

-- The reply is the number of the next request, the kind of a fault or nothing, and a text.
perform :: (Int, String, [String]) -> (Int, String, String)
perform external

request :: String -> [String] -> IO String
request name arguments = IO (\n -> case perform (n, name, arguments) of
  (next, [], text) -> Done next text
  (next, 'i' : _, message) -> Thrown next (IOError message)
  (next, 'u' : _, message) -> Thrown next (UserError message)
  (next, 'f' : _, message) -> Thrown next (FailError message))

runAction :: IO a -> Int -> Outcome a
runAction (IO action) n = action n

-- A last request shows up a choice that no other follows.
performAction :: IO a -> a
performAction action = case runAction (action >>= \x -> request "finish" [] >> return x) 0 of
  Done _ x -> x
  Thrown _ fault -> error (show fault)

instance Functor IO where
  fmap f m = m >>= \x -> return (f x)

instance Applicative IO where
  pure x = IO (\n -> Done n x)
  m <*> n = ap m n

instance Alternative IO where
  empty = fail "empty"
  m <|> n = catch m (\_ -> n)

instance Monad IO where
  m >>= f = IO (\n -> case runAction m n of
    Done next x -> runAction (f x) next
    Thrown next fault -> Thrown next fault)

instance MonadFail IO where
  fail message = ioError (userError message)

instance Monoid a => Monoid (IO a) where
  mempty = return mempty
  mappend m n = liftM2 mappend m n

userError :: String -> IOError
userError message = UserError message

ioError :: IOError -> IO a
ioError fault = IO (\n -> Thrown n fault)

-- The search backtracks to the right of the choice if the left has no value, and is told the reason there.
catch :: IO a -> (IOError -> IO a) -> IO a
catch m handler = request "try" [] >>= \label ->
  onThrown (leaving m ? (request "rescue" [label] >> failed)) handler

leaving :: IO a -> IO a
leaving m = onThrown m (\fault -> request "leave" [] >> ioError fault) >>= \x -> request "leave" [] >> return x

onThrown :: IO a -> (IOError -> IO a) -> IO a
onThrown m handler = IO (\n -> case runAction m n of
  Done next x -> Done next x
  Thrown next fault -> runAction (handler fault) next)

putChar :: Char -> IO ()
putChar c = putStr [c]

putStr, putStrLn :: String -> IO ()
putStr text = putPieces 1000 [] text
putStrLn text = putStr (text ++ "\n")

-- A text may be endless, so it goes out a line, or so many characters, at a time.
putPieces :: Int -> String -> String -> IO ()
putPieces room piece text = case text of
  [] -> if null piece then return () else request "putStr" [reverse piece] >> return ()
  c : cs -> if c == '\n' || room == 0 then request "putStr" [reverse (c : piece)] >> putStr cs
                                      else putPieces (room - 1) (c : piece) cs

print :: Show a => a -> IO ()
print x = putStrLn (show x)

getChar :: IO Char
getChar = fmap head (request "getChar" [])

getLine :: IO String
getLine = request "getLine" []

readFile :: FilePath -> IO String
readFile path = request "readFile" [path]

writeFile, appendFile :: FilePath -> String -> IO ()
writeFile path text = request "writeFile" [path, text] >> return ()
appendFile path text = request "appendFile" [path, text] >> return ()
