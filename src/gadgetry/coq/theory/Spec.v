(* The specification. With the structure and the last theorem, this is all that a reader must trust. *)
Require Import List.
Import ListNotations.

(* A formula is a list of clauses. The literal (x, true) is the variable x, and (x, false) its negation. *)
Definition literal : Type := nat * bool.
Definition formula : Type := list (list literal).
Definition satisfiable (phi : formula) : Prop :=
  exists value : nat -> bool, forall clause, In clause phi -> exists x, In (x, value x) clause.
Definition clauses_and_literals (phi : formula) : nat := length phi + length (concat phi).

(* A cell is a relation's number and a tuple of elements. Its sign is true for + and false for -. *)
Definition cell : Type := nat * list nat.
Definition moved (f : nat -> nat) (c : cell) : cell := (fst c, map f (snd c)).

(* f 0 < f 1 < ... < f (k-1) < n: a choice of k of the elements 0, ..., n-1. *)
Definition embeds (f : nat -> nat) (k n : nat) : Prop :=
  forall i, i < k -> f i < n /\ forall j, j < i -> f j < f i.

Inductive mark := Plus | Minus | Any.
Fixpoint matches (pattern : list mark) (word : list bool) : bool :=
  match pattern, word with
  | [], [] => true
  | Plus :: p, true :: w | Minus :: p, false :: w | Any :: p, _ :: w => matches p w
  | _, _ => false
  end.

(* A rule is written on the elements 0, ..., span-1, and holds for every choice of that many elements:
   the signs of its cells must match no forbidden pattern. *)
Record rule := { span : nat; cells : list cell; forbidden : list (list mark) }.

(* An entry (k, c, b) of presettable lets an instance preset c to b, on every choice of k elements. *)
Record structure := { rules : list rule; presettable : list (nat * cell * bool) }.

Definition valid (s : structure) (n : nat) (sign : cell -> bool) : Prop :=
  forall r f pattern, In r (rules s) -> embeds f (span r) n -> In pattern (forbidden r) ->
    matches pattern (map (fun c => sign (moved f c)) (cells r)) = false.

(* A partial instance, on the elements 0, ..., size-1. *)
Record instance := { size : nat; presets : list (cell * bool) }.

(* No cell has two signs, and nothing is preset that may not be. *)
Definition legal (s : structure) (i : instance) : Prop :=
  forall c b, In (c, b) (presets i) ->
    ~ In (c, negb b) (presets i) /\
    exists k c0 f, In (k, c0, b) (presettable s) /\ embeds f k (size i) /\ c = moved f c0.

Definition completable (s : structure) (i : instance) : Prop :=
  exists sign, valid s (size i) sign /\ forall c b, In (c, b) (presets i) -> sign c = b.

(* The function turns satisfiability into completion, and its instances have linear size. *)
Definition reduces_sat (s : structure) (reduction : formula -> instance) (factor : nat) : Prop :=
  forall phi, let i := reduction phi in
    legal s i /\
    (satisfiable phi <-> completable s i) /\
    size i + length (presets i) <= factor * (1 + clauses_and_literals phi).
