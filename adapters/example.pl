% A small prover for intuitionistic propositional logic, as an example of a Prolog suspect.
% It follows Dyckhoff's contraction-free calculus (1992), with the invertible rules first.
% The operators ~, &, v and <-> come from prolog.operators in provers.toml.

%!  theorem(+Formula:ground) is semidet.
theorem(Formula) :-
    plain(Formula, Goal),
    sequent([], [], Goal).

%!  plain(+Formula:ground, -Plain:ground) is det.
%   Plain uses only atom/1, top, bottom, and/2, or/2 and imp/2.
plain(true, top) :- !.
plain(false, bottom) :- !.
plain(~ A, imp(X, bottom)) :- !, plain(A, X).
plain(A & B, and(X, Y)) :- !, plain(A, X), plain(B, Y).
plain(A v B, or(X, Y)) :- !, plain(A, X), plain(B, Y).
plain((A -> B), imp(X, Y)) :- !, plain(A, X), plain(B, Y).
plain(A <-> B, and(imp(X, Y), imp(Y, X))) :- !, plain(A, X), plain(B, Y).
plain(Name, atom(Name)).

%!  sequent(+Fresh:list, +Stuck:list, +Goal:ground) is semidet.
%   Stuck holds the assumptions that no invertible rule takes apart by themselves.
sequent([Assumption|Fresh], Stuck, Goal) :-
    assume(Assumption, Fresh, Stuck, Goal).
sequent([], Stuck, Goal) :-
    (   select(imp(atom(Name), Result), Stuck, Others),
        memberchk(atom(Name), Others)
    ->  sequent([Result], Others, Goal)
    ;   once(conclude(Goal, Stuck))
    ).

%!  assume(+Assumption:ground, +Fresh:list, +Stuck:list, +Goal:ground) is semidet.
assume(bottom, _, _, _) :- !.
assume(or(A, B), Fresh, Stuck, Goal) :-
    !,
    sequent([A|Fresh], Stuck, Goal),
    sequent([B|Fresh], Stuck, Goal).
assume(Assumption, Fresh, Stuck, Goal) :-
    (   unfolds(Assumption, Fresh, More)
    ->  sequent(More, Stuck, Goal)
    ;   sequent(Fresh, [Assumption|Stuck], Goal)
    ).

%!  unfolds(+Assumption:ground, +Fresh:list, -More:list) is semidet.
unfolds(top, Fresh, Fresh).
unfolds(and(A, B), Fresh, [A, B|Fresh]).
unfolds(imp(top, C), Fresh, [C|Fresh]).
unfolds(imp(bottom, _), Fresh, Fresh).
unfolds(imp(and(A, B), C), Fresh, [imp(A, imp(B, C))|Fresh]).
unfolds(imp(or(A, B), C), Fresh, [imp(A, C), imp(B, C)|Fresh]).

%!  conclude(+Goal:ground, +Stuck:list) is nondet.
conclude(top, _).
conclude(and(A, B), Stuck) :-
    !,
    sequent([], Stuck, A),
    sequent([], Stuck, B).
conclude(imp(A, B), Stuck) :-
    !,
    sequent([A], Stuck, B).
conclude(atom(Name), Stuck) :-
    memberchk(atom(Name), Stuck).
conclude(or(A, B), Stuck) :-
    member(Side, [A, B]),
    sequent([], Stuck, Side).
conclude(Goal, Stuck) :-
    select(imp(imp(A, B), C), Stuck, Others),
    sequent([A, imp(B, C)], Others, B),
    !,
    sequent([C], Others, Goal).
