-- Functional patterns: a left-hand side that calls functions, and matches lazily.

-- By an equation, which evaluates the whole list.
strictLast :: Data a => [a] -> a
strictLast xs | _ ++ [x] =:= xs = x where x free

-- By a pattern, which stands for [x], [_, x], [_, _, x] and so on.
lazyLast :: Data a => [a] -> a
lazyLast (_ ++ [x]) = x

-- A variable that comes twice stands for equal values.
repeated :: Data a => [a] -> a
repeated (_ ++ [x] ++ _ ++ [x] ++ _) = x

goal1 = lazyLast [failed, 2]
goal2 = repeated "narrowing"
