# A second opinion on the size of the decimal census: gap -q solvers/census/counts.g
#
# An action of a group on n points is, up to conjugacy, a multiset of classes of point stabilisers
# whose indices add up to n. A group of symmetries is an action on the 10 digits and one on the 3
# positions, together faithful. A case adds one on the 10 codes. Automorphisms of the group give the
# same subgroup again, so we count their orbits.

Actions := function(indices, points, first)
    if points = 0 then return [[]]; fi;
    return Concatenation(List(
        Filtered([first .. Length(indices)], i -> indices[i] <= points),
        i -> List(Actions(indices, points - indices[i], i), rest -> Concatenation([i], rest))));
end;;

Counts := function(group)
    local classes, subgroups, indices, shuffles, faithful, ten, pairs, count;
    classes := ConjugacyClassesSubgroups(group);
    subgroups := List(classes, Representative);
    indices := List(subgroups, h -> Index(group, h));
    shuffles := Set(AutomorphismGroup(group),
        a -> List(subgroups, h -> PositionProperty(classes, c -> Image(a, h) in c)));
    faithful := pair -> IsTrivial(Core(group, Intersection(subgroups{Concatenation(pair)})));
    ten := Actions(indices, 10, 1);
    pairs := Filtered(Cartesian(ten, Actions(indices, 3, 1)), faithful);
    count := tuples -> Length(Set(tuples,
        t -> Minimum(List(shuffles, s -> List(t, action -> SortedList(s{action}))))));
    return [count(pairs), count(ListX(pairs, ten, {pair, codes} -> Concatenation(pair, [codes])))];
end;;

for order in [2, 3, 4, 5, 6, 7, 9, 10, 15, 25] do
    groups := [CyclicGroup(order)];
    if order in [4, 9, 25] then Add(groups, ElementaryAbelianGroup(order)); fi;
    if order in [6, 10] then Add(groups, DihedralGroup(order)); fi;
    counts := Sum(groups, Counts);
    Print("order ", order, ": ", counts[1], " groups, ", counts[2], " cases\n");
od;
QUIT;
