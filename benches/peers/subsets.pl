% The definitional trees of subsets.flp as lazy Prolog code, the scheme of the Prolog-based Curry systems.
% A call that is not evaluated yet is later(Call, Value), and binding Value shares it.

:- initialization((forall(result(Value), writeln(Value)), halt)).

hnf(later(Call, Value), Head) :- !, (var(Value) -> call(Call, Value) ; true), Head = Value.
hnf(Head, Head).

plus_(M, N, Result) :- hnf(M, Head), plus_cases(Head, N, Result).
plus_cases(0, N, Result) :- hnf(N, Result).
plus_cases(s(M), N, s(later(plus_(M, N), _))).

sum(N, A, Result) :- hnf(N, Head), sum_cases(Head, A, Result).
sum_cases(0, A, Result) :- hnf(A, Result).
sum_cases(s(N), A, Result) :- sum(N, A, Result) ; sum(N, later(plus_(s(N), A), _), Result).

same(M, N, Result) :- hnf(M, Head), same_cases(Head, N, Result).
same_cases(0, N, true) :- hnf(N, Head), Head = 0.
same_cases(s(M), N, Result) :- hnf(N, Head), Head = s(Rest), same(M, Rest, Result).

numeral(0, 0) :- !.
numeral(N, s(Rest)) :- M is N - 1, numeral(M, Rest).

result(Result) :- numeral(19, N), numeral(12, Sum), same(later(sum(N, 0), _), Sum, Result).
