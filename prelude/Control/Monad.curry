-- Functions on monads, with the names and types of the package `base`.

module Control.Monad
  ( Functor (..), Applicative (..), Monad (..), mapM, mapM_, sequence, sequence_, (=<<), ap, liftM2
  , when, unless, join, void, (>=>), (<=<), forever, liftM3
  , filterM, mapAndUnzipM, zipWithM, zipWithM_, foldM, foldM_, replicateM, replicateM_
  ) where

infixr 1 >=>, <=<

when :: Applicative f => Bool -> f () -> f ()
when condition m = if condition then m else pure ()

unless :: Applicative f => Bool -> f () -> f ()
unless condition m = if condition then pure () else m

join :: Monad m => m (m a) -> m a
join m = m >>= id

void :: Functor f => f a -> f ()
void m = fmap (const ()) m

(>=>) :: Monad m => (a -> m b) -> (b -> m c) -> a -> m c
(>=>) f g x = f x >>= g

(<=<) :: Monad m => (b -> m c) -> (a -> m b) -> a -> m c
(<=<) g f x = f x >>= g

forever :: Applicative f => f a -> f b
forever m = m *> forever m

liftM3 :: Monad m => (a -> b -> c -> d) -> m a -> m b -> m c -> m d
liftM3 f l m n = liftM2 f l m `ap` n

filterM :: Applicative m => (a -> m Bool) -> [a] -> m [a]
filterM _ [] = pure []
filterM p (x : xs) = liftA2 (\keep rest -> if keep then x : rest else rest) (p x) (filterM p xs)

mapAndUnzipM :: Applicative m => (a -> m (b, c)) -> [a] -> m ([b], [c])
mapAndUnzipM f xs = fmap unzip (collected (map f xs))

zipWithM :: Applicative m => (a -> b -> m c) -> [a] -> [b] -> m [c]
zipWithM f xs ys = collected (zipWith f xs ys)

zipWithM_ :: Applicative m => (a -> b -> m c) -> [a] -> [b] -> m ()
zipWithM_ f xs ys = inTurn (zipWith f xs ys)

replicateM :: Applicative m => Int -> m a -> m [a]
replicateM n m = collected (replicate n m)

replicateM_ :: Applicative m => Int -> m a -> m ()
replicateM_ n m = inTurn (replicate n m)

foldM :: Monad m => (b -> a -> m b) -> b -> [a] -> m b
foldM _ z [] = return z
foldM f z (x : xs) = f z x >>= \next -> foldM f next xs

foldM_ :: Monad m => (b -> a -> m b) -> b -> [a] -> m ()
foldM_ f z xs = foldM f z xs >> return ()

collected :: Applicative m => [m a] -> m [a]
collected ms = foldr (liftA2 (:)) (pure []) ms

inTurn :: Applicative m => [m a] -> m ()
inTurn ms = foldr (*>) (pure ()) ms
