-- Characters, with the names and types of the package `base`.

module Data.Char
  ( isAscii, isLatin1, isAsciiLower, isAsciiUpper, isControl, toUpper, toLower, digitToInt, intToDigit
  , ord, chr, isUpper, isLower, isAlpha, isDigit, isAlphaNum, isBinDigit, isOctDigit, isHexDigit, isSpace
  ) where

isAscii :: Char -> Bool
isAscii c = ord c < 128

isLatin1 :: Char -> Bool
isLatin1 c = ord c < 256

isAsciiLower :: Char -> Bool
isAsciiLower c = 'a' <= c && c <= 'z'

isAsciiUpper :: Char -> Bool
isAsciiUpper c = 'A' <= c && c <= 'Z'

isControl :: Char -> Bool
isControl c = ord c < 32 || (127 <= ord c && ord c < 160)

toUpper :: Char -> Char
toUpper external

toLower :: Char -> Char
toLower external

digitToInt :: Char -> Int
digitToInt c
  | isDigit c = ord c - ord '0'
  | isHexDigit c = 10 + ord (toLower c) - ord 'a'

intToDigit :: Int -> Char
intToDigit n = "0123456789ABCDEF" !! n
