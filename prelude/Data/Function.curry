-- Functions on functions, with the names and types of the package `base`.

module Data.Function (fix, on) where

fix :: (a -> a) -> a
fix f = x where x = f x

on :: (b -> b -> c) -> (a -> b) -> a -> a -> c
on combine f x y = combine (f x) (f y)
