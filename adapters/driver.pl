% proverfuzz's driver for provers written in SWI-Prolog.
%
%     swipl driver.pl -- FILE GOAL STACK_BYTES PROVABLE UNPROVABLE [PRIORITY TYPE NAME]...
%
% It declares the operators, loads FILE and prints "@@ ready". Each request is a term,
% ask(Formula) or try(Seconds, Formula), and request number N gets the reply "@@ N ANSWER".
% GOAL is run with F bound to the formula. If PROVABLE is empty, success means provable;
% otherwise the verdict is whichever of the two texts the goal prints.

:- module(proverfuzz_driver, []).
:- initialization(main, main).

:- dynamic decide/2, loading/0, load_error/1.

%!  main is det.
main :-
    current_prolog_flag(argv, [File, Goal, Stack, Provable, Unprovable|Operators]),
    take_streams(In, Out),
    catch(set_up(File, Goal, Operators, Provable, Unprovable), Error, give_up(Error)),
    atom_number(Stack, Bytes),
    set_prolog_flag(stack_limit, Bytes),
    format(Out, "~N@@ ready~n", []),
    flush_output(Out),
    serve(In, Out).

%!  take_streams(-In:stream, -Out:stream) is det.
%   A prover that reads its input must not swallow our requests.
take_streams(In, Out) :-
    prompt(_, ''),
    stream_property(In, alias(user_input)),
    stream_property(Out, alias(user_output)),
    open_string("", Nothing),
    set_stream(Nothing, alias(user_input)),
    set_input(Nothing).

%!  set_up(+File:atom, +Goal:atom, +Operators:list(atom), +Provable:atom, +Unprovable:atom) is det.
set_up(File, Text, Operators, Provable, Unprovable) :-
    declare(Operators),
    load(File),
    term_string(Goal, Text, [module(user), variable_names(Names)]),
    (   memberchk('F'=Formula, Names)
    ->  true
    ;   give_up(format("the goal ~w must mention F, which stands for the formula", [Text]))
    ),
    must_be_defined(Goal),
    (   Provable == ''
    ->  Body = (user:Goal -> Answer = provable ; Answer = unprovable)
    ;   Body = printed_verdict(user:Goal, Provable, Unprovable, Answer)
    ),
    assertz((decide(Formula, Answer) :- Body)).

%!  declare(+Operators:list(atom)) is det.
declare([]).
declare([Text, Type, Name|Operators]) :-
    atom_number(Text, Priority),
    op(Priority, Type, user:Name),
    declare(Operators).

%!  load(+File:atom) is det.
%   After an error swipl carries on with part of the prover, whose answers would mean nothing.
load(File) :-
    setup_call_cleanup(assertz(loading), load_files(user:File, []), retractall(loading)),
    (   load_error(First)
    ->  print_message(error, format("the first error was:", [])),
        print_message(error, First),
        give_up(format("~w did not load cleanly; are its operators in prolog.operators?", [File]))
    ;   true
    ).

:- multifile user:message_hook/3.
user:message_hook(Error, error, _) :-
    loading,
    assertz(load_error(Error)),
    fail.

%!  must_be_defined(+Goal:callable) is det.
must_be_defined((First, Second)) :-
    !,
    must_be_defined(First),
    must_be_defined(Second).
must_be_defined(Goal) :-
    (   predicate_property(user:Goal, defined)
    ->  true
    ;   functor(Goal, Name, Arity),
        give_up(format("the prover does not define ~q; check prolog.goal", [Name/Arity]))
    ).

%!  give_up(+Message:compound) is det.
give_up(Message) :-
    print_message(error, Message),
    halt(2).

%!  serve(+In:stream, +Out:stream) is det.
serve(In, Out) :-
    between(1, inf, Id),
    catch(next_answer(In, Answer), Error, mishap(Error, Answer)),
    (   Answer == end_of_file
    ->  !
    ;   write(Out, '@@ '), write(Out, Id), put_char(Out, ' '), write(Out, Answer), nl(Out),
        flush_output(Out),
        fail
    ).

%!  next_answer(+In:stream, -Answer:text) is det.
next_answer(In, Answer) :-
    catch(read_term(In, Request, [module(user)]), error(Trouble, _), Request = unreadable(Trouble)),
    answer(Request, Answer).

%!  answer(+Request:callable, -Answer:text) is det.
%   A request that cannot be read is no fault of the prover's.
answer(ask(Formula), Answer) :-
    decide(Formula, Answer).
answer(try(Seconds, Formula), Answer) :-
    call_with_time_limit(Seconds, decide(Formula, Answer)).
answer(unreadable(Trouble), Answer) :-
    (   Trouble = resource_error(_)
    ->  Answer = 'unknown the formula is too large for Prolog to read'
    ;   format(string(Answer),
               "setup_error Prolog cannot read the formula: ~q; check syntax, connectives and prolog.operators",
               [Trouble])
    ).
answer(end_of_file, end_of_file).

%!  printed_verdict(:Goal, +Provable:atom, +Unprovable:atom, -Answer:text) is det.
printed_verdict(Goal, Provable, Unprovable, Answer) :-
    with_output_to(string(Output), ignore(Goal)),
    (   says(Output, Provable, Unprovable)
    ->  (   says(Output, Unprovable, Provable)
        ->  Answer = 'no_verdict the goal printed both verdicts'
        ;   atom_concat('provable ', Provable, Answer)
        )
    ;   says(Output, Unprovable, Provable)
    ->  atom_concat('unprovable ', Unprovable, Answer)
    ;   Answer = 'no_verdict the goal printed neither verdict'
    ).

%!  says(+Output:string, +Text:atom, +Rival:atom) is semidet.
%   Text occurs, and not just inside Rival as "provable" does in "unprovable".
says(Output, Text, Rival) :-
    sub_string(Output, At, _, _, Text),
    \+ ( sub_atom(Rival, Offset, _, _, Text),
         Start is At - Offset,
         Start >= 0,
         sub_string(Output, Start, _, _, Rival)
       ),
    !.

%!  mishap(+Error:any, -Answer:text) is det.
mishap(time_limit_exceeded, timeout) :- !.
mishap(time_limit_exceeded(_), timeout) :- !.
mishap(error(resource_error(What), _), out_of_memory) :-
    memberchk(What, [memory, no_memory]),
    !.
mishap(error(resource_error(What), _), stack_overflow) :-
    memberchk(What, [stack, stack_overflow, c_stack]),
    !.
mishap(Error, Answer) :-
    (   Error = error(Formal, _)
    ->  true
    ;   Formal = Error
    ),
    format(string(Answer), "error ~W", [Formal, [quoted(true), max_depth(8)]]).
