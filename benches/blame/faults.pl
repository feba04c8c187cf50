% Lists the loaded prover's files, and each way to remove one clause or one goal, as lines of JSON.

:- module(proverfuzz_faults, []).
:- set_module(base(system)).
:- use_module(library(http/json)).
:- use_module('../../adapters/probe/source').
:- use_module('../../adapters/probe/edits').

list(_) :-
    find_units,
    forall(( source_file(File), source_file_property(File, load_context(user, _, _)) ), line(File)),
    forall(( source_file_property(_, includes(File, _)) ; written(_, place(File, _, _, _, _, _), _) ),
           line(File)),
    forall(fault(Fault), line(Fault)).

fault(_{file: File, line: Line, predicate: Predicate, kind: Kind, description: Description,
        from: From, to: To, bytes: Bytes}) :-
    written(Unit, place(File, Line, _, _, To, _), _),
    once(unit(Unit, _:Name/Arity, _)),
    format(string(Predicate), "~q/~d", [Name, Arity]),
    unit_text(Unit, From, _, Encoding),
    edits(Unit, Edits),
    member(edit(Kind, Description, _, Text), Edits),
    memberchk(Kind, [clause, goal]),
    string_bytes(Text, Bytes, Encoding).

line(Value) :-
    json_write_dict(user_output, Value, [width(0)]),
    nl(user_output).
