-- The values of an expression as the result of an action, with the names and types of the package `base`.

module Control.Search.AllValues (getAllValues, getOneValue, getAllFailures) where

import Control.Search.Unsafe

getAllValues :: a -> IO [a]
getAllValues x = return (allValues x)

getOneValue :: a -> IO (Maybe a)
getOneValue x = return (oneValue x)

-- The values for which a test does not succeed.
getAllFailures :: a -> (a -> Bool) -> IO [a]
getAllFailures x test = return (filter (\value -> isFail (solve (test value))) (allValues x))
