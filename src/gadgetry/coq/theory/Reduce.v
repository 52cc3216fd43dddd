(* The reduction. An instance has a block of anchors, a block for each variable and a block for each clause. *)
Require Import List Arith Bool Lia.
From Gadgetry Require Import Spec Lists ThreeSat Refutation.
Import ListNotations.

Inductive block := Anchors | Var (x : nat) | Clause (c : list literal).
Definition element : Type := block * nat. (* A block, and a role in it. *)

Definition same_clause (a b : list literal) : {a = b} + {a <> b}.
Proof. repeat decide equality. Defined.
Definition same_block (a b : block) : {a = b} + {a <> b}.
Proof. repeat decide equality. Defined.
Definition same_element (a b : element) : {a = b} + {a <> b}.
Proof. decide equality; [apply Nat.eq_dec|apply same_block]. Defined.

(* Each role of a block has a zone. Elements stand in the order of their zones, then blocks, then roles.
   Presets are written on the sample: the anchors, one variable and one clause. Each literal gets a copy
   of the common presets, and of the wire for its slot in the clause and its sign. *)
Record gadgets := {
  zone_count : nat;
  anchor_zones : list nat;
  variable_zones : list nat;
  clause_zones : list nat;
  common : list signed;
  positive_wires : list (list signed);
  negative_wires : list (list signed)
}.

Section Reduction.
  Variable g : gadgets.

  Definition zones (b : block) : list nat :=
    match b with Anchors => anchor_zones g | Var _ => variable_zones g | Clause _ => clause_zones g end.
  Definition roles (b : block) : list nat := seq 0 (length (zones b)).
  Definition zone (e : element) : nat := nth (snd e) (zones (fst e)) 0.
  Definition elements_of (bs : list block) : list element := flat_map (fun b => map (pair b) (roles b)) bs.
  Definition layout (bs : list block) : list element := arrange (zone_count g) zone (elements_of bs).
  Definition element_at (l : list element) (i : nat) : element := nth i l (Anchors, 0).

  Definition blocks (xs : list nat) (cs : formula) : list block := Anchors :: map Var xs ++ map Clause cs.
  Definition blocks_of (psi : formula) : list block :=
    blocks (nodup Nat.eq_dec (flat_map (map fst) psi)) (nodup same_clause psi).

  Definition sample : list element := layout (blocks [0] [[]]).
  Definition renamed (x : nat) (c : list literal) (b : block) : block :=
    match b with Anchors => Anchors | Var _ => Var x | Clause _ => Clause c end.
  Definition copied (x : nat) (c : list literal) (e : element) : element := (renamed x c (fst e), snd e).

  (* Where the sample's element i stands in the layout l, in the copy for this variable and clause. *)
  Definition place (l : list element) (x : nat) (c : list literal) (i : nat) : nat :=
    position same_element (copied x c (element_at sample i)) l.

  Definition gadget (slot : nat) (positive : bool) : list signed :=
    common g ++ nth slot (if positive then positive_wires g else negative_wires g) [].
  Definition literal_at (c : list literal) (slot : nat) : literal := nth slot c (0, true).
  Definition presets_of (l : list element) (c : list literal) (slot : nat) : list signed :=
    map (fun p => (moved (place l (fst (literal_at c slot)) c) (fst p), snd p))
        (gadget slot (snd (literal_at c slot))).

  Definition build (psi : formula) : instance :=
    let l := layout (blocks_of psi) in
    {| size := length l; presets := flat_map (fun c => flat_map (presets_of l c) (seq 0 3)) psi |}.

  Definition reduce (phi : formula) : instance := build (three_cnf 0 phi).

  Definition widest : nat :=
    list_max (map (fun p => length (gadget (fst p) (snd p))) (list_prod (seq 0 3) [true; false])).
  Definition growth : nat :=
    length (anchor_zones g) + 8 * (3 * length (variable_zones g) + length (clause_zones g) + 3 * widest).

  Lemma blocks_NoDup xs cs : NoDup xs -> NoDup cs -> NoDup (blocks xs cs).
  Proof.
    intros X C. constructor.
    - intros [(? & ? & _)%in_map_iff|(? & ? & _)%in_map_iff]%in_app_or; easy.
    - apply NoDup_append; try (apply NoDup_image; [congruence|easy]).
      now intros b (? & <- & _)%in_map_iff (? & ? & _)%in_map_iff.
  Qed.

  Lemma blocks_of_NoDup psi : NoDup (blocks_of psi).
  Proof. apply blocks_NoDup; apply NoDup_nodup. Qed.

  Lemma blocks_sublist xs cs xs' cs' : sublist xs xs' -> sublist cs cs' ->
    sublist (blocks xs cs) (blocks xs' cs').
  Proof. intros. apply sub_take, sublist_app; now apply sublist_map. Qed.

  Lemma elements_NoDup bs : NoDup bs -> NoDup (elements_of bs).
  Proof.
    intros N. apply (NoDup_flat_map _ fst); [easy| |now intros b e (r & <- & _)%in_map_iff].
    intros b. apply NoDup_image; [congruence|apply seq_NoDup].
  Qed.

  Lemma layout_NoDup bs : NoDup bs -> NoDup (layout bs).
  Proof. intros N. now apply arrange_NoDup, elements_NoDup. Qed.

  Lemma layout_length bs : NoDup bs -> length (layout bs) <= length (elements_of bs).
  Proof. intros N. apply NoDup_incl_length; [now apply layout_NoDup|]. intros e. apply arrange_In. Qed.

  Lemma copy_is_layout x c : map (copied x c) sample = layout (blocks [x] [c]).
  Proof.
    unfold sample, layout. rewrite <- (arrange_map _ zone) by now intros [[] r].
    f_equal. unfold elements_of. now rewrite map_flat_map; simpl; rewrite !map_map.
  Qed.

  Section Copy.
    Variables (psi : formula) (c : list literal) (slot : nat).
    Hypotheses (listed : In c psi) (within : slot < length c).
    Let x := fst (literal_at c slot).
    Let l := layout (blocks_of psi).

    Lemma copy_blocks : sublist (blocks [x] [c]) (blocks_of psi).
    Proof.
      apply blocks_sublist; apply sublist_single, nodup_In; [|easy].
      apply in_flat_map. exists c. split; [easy|]. now apply in_map, nth_In.
    Qed.

    Lemma copy_sublist : sublist (map (copied x c) sample) l.
    Proof.
      rewrite copy_is_layout. apply arrange_sublist, sublist_flat_map, copy_blocks. intros.
      apply sublist_refl.
    Qed.

    Lemma copy_In i : i < length sample -> In (copied x c (element_at sample i)) l.
    Proof. intros H. now apply (sublist_In _ _ _ copy_sublist), in_map, nth_In. Qed.

    Lemma place_embeds : embeds (place l x c) (length sample) (length l).
    Proof.
      assert (N : NoDup l) by apply layout_NoDup, blocks_of_NoDup.
      intros i Hi. split; [now apply position_lt, copy_In|]. intros j Hj. apply Nat.compare_lt_iff.
      unfold place.
      rewrite <- (position_order _ _ _ _ _ copy_sublist N) by (apply in_map, nth_In; lia).
      unfold element_at. rewrite <- !(map_nth (copied x c)).
      rewrite !position_nth by (apply (sublist_NoDup _ _ copy_sublist N) || rewrite map_length; lia).
      now apply Nat.compare_lt_iff.
    Qed.
  End Copy.

  Lemma build_presets psi cl b : In (cl, b) (presets (build psi)) <->
    exists c slot cl0, In c psi /\ slot < 3 /\ In (cl0, b) (gadget slot (snd (literal_at c slot))) /\
      cl = moved (place (layout (blocks_of psi)) (fst (literal_at c slot)) c) cl0.
  Proof.
    split.
    - intros (c & Hc & (j & Hj%in_seq & ([cl0 b0] & [= <- <-] & H)%in_map_iff)%in_flat_map)%in_flat_map.
      now exists c, j, cl0.
    - intros (c & j & cl0 & Hc & Hj & H & ->). apply in_flat_map. exists c. split; [easy|].
      apply in_flat_map. exists j. split; [apply in_seq; lia|]. apply in_map_iff. now exists (cl0, b).
  Qed.

  Lemma reduce_size phi :
    size (reduce phi) + length (presets (reduce phi)) <= growth * (1 + clauses_and_literals phi).
  Proof.
    unfold reduce, growth. pose proof (three_cnf_length phi 0) as short.
    pose proof (three_cnf_proper phi 0) as P.
    rewrite Forall_forall in P. set (psi := three_cnf 0 phi) in *.
    assert (fewer : forall A same (l : list A), length (nodup same l) <= length l).
    { intros. apply NoDup_incl_length; [apply NoDup_nodup|]. intros y. apply nodup_In. }
    assert (part : forall A (f : A -> block) n m l,
      (forall y, length (zones (f y)) = n) -> length l <= m -> length (elements_of (map f l)) <= n * m).
    { intros A f n m l H L. transitivity (n * length (map f l)); [|rewrite map_length; nia].
      apply flat_map_bound. intros b (y & <- & _)%in_map_iff. unfold roles.
      now rewrite map_length, seq_length, H. }
    assert (elements : size (build psi) <=
      length (anchor_zones g) +
        (length (variable_zones g) * (3 * length psi) + length (clause_zones g) * length psi)).
    { etransitivity; [apply layout_length, blocks_of_NoDup|]. unfold blocks_of, blocks, elements_of.
      cbn [flat_map].
      rewrite flat_map_app, !app_length, map_length.
      apply Nat.add_le_mono; [unfold roles; now rewrite seq_length|].
      apply Nat.add_le_mono; (apply part; [easy|]); [|apply fewer]. etransitivity; [apply fewer|].
      apply flat_map_bound. intros c [H _]%P. rewrite map_length. now apply Nat.eq_le_incl. }
    assert (signs : length (presets (build psi)) <= widest * 3 * length psi).
    { apply flat_map_bound. intros c _. apply (flat_map_bound _ _ (seq 0 3)). intros j Hj.
      unfold presets_of. rewrite map_length. generalize (snd (literal_at c j)). intros b.
      apply up_to_max, in_map_iff. exists (j, b). split; [easy|]. apply in_prod; [easy|].
      destruct b; simpl; auto. }
    nia.
  Qed.
End Reduction.
