META
key;value
description;Brookside participatory budget (invented)
unit;Brookside
instance;2026
num_projects;4
num_votes;20
budget;100000
currency;EUR
vote_type;approval
rule;greedy-threshold
min_project_score_threshold;5
categories;Parks,Culture
budget_per_category;55000,45000
comment;#1: Two paper ballots arrived late, and are not included.
PROJECTS
project_id;cost;votes;name;category;selected
1;50000;14;Brook meadow;Parks;1
2;40000;11;Reading room;Culture;1
3;30000;6;Playground;Parks;0
4;8000;3;Chess tables;Parks;0
VOTES
voter_id;vote
1;1,2
2;1,2
3;1,2
4;1,2
5;1,2
6;1,2
7;1,3
8;1,3
9;1,3
10;1,3
11;1
12;1
13;2
14;2,3
15;2,3
16;4
17;4
18;4
19;1,2
20;1,2
