-- Set functions and default rules: asking about all the values of a call.

import Control.Search.SetFunctions

data Town = Avila | Burgos | Cuenca | Denia deriving (Eq, Ord, Show)

road :: Town -> Town
road Avila  = Burgos ? Cuenca
road Burgos = Cuenca
road Cuenca = Denia

roadsFrom :: Town -> [Town]
roadsFrom town = sortValues (set1 road town)

-- The last rule applies only where no other does.
next :: Town -> Maybe Town
next town | road town =:= other = Just other where other free
next'default _ = Nothing

queens :: Int -> [Int]
queens n | isEmpty (set1 attacks rows) = rows
  where rows = permutation [1 .. n]

attacks :: [Int] -> Bool
attacks (_ ++ [x] ++ between ++ [y] ++ _) | abs (x - y) == length between + 1 = True

permutation :: [a] -> [a]
permutation []       = []
permutation (x : xs) = insert (permutation xs)
  where insert ys       = x : ys
        insert (y : ys) = y : insert ys

goal1 = roadsFrom (Avila ? Denia)
goal2 = queens 4
