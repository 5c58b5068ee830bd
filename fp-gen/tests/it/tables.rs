//! Programs that choose a family at run time, from the table of a file of several.

use crate::support::{downstream_cargo, refusal, rows, run, shell, succeed};

/// Lines `period class norm d` with the least D of each class of periods 1 to 6, by `search`.
fn least_of_each_class(options: &str) -> String {
    let mut found = rows(&format!("search --period 1..6 --max 3000 --least {options}"));
    found.sort_by_key(|row| row["period"].as_u64());
    let line = |row: &serde_json::Value| {
        let (period, [class, d]) =
            (row["period"].as_u64().unwrap(), ["class", "d"].map(|key| row[key].to_string()));
        format!("{period} {class} {} {d}\n", if period % 2 == 0 { 1 } else { -1 }).replace('"', "")
    };
    let mut lines = Vec::from_iter(found.iter().map(line));
    lines.sort();
    lines.concat()
}

#[test]
fn rust_loops_over_the_families_of_a_file() {
    let families =
        run("emit rust --period 1..6 --int u64,u256,big --derive Hash,::core::hash::Hash,Eq");
    let main = r#"
include!("families.rs");

// The program's own name takes precedence over the table's type.
struct Family;

fn main() {
    let _ = Family;
    for family in FAMILIES {
        let (mut least, count) = (u64::MAX, family.variables.len() as u32);
        for code in 0..16u64.pow(count) {
            let t = Vec::from_iter((0..count).map(|i| code >> (4 * i) & 15));
            let big_t = Vec::from_iter(t.iter().map(|&value| BigInt::from(value)));
            let mut wide = [Solution::default(); 2];
            assert_eq!(family.fill_u256(0, &t, &mut wide), 2);
            let second = family.members_big(&0.into(), &big_t).nth(1).unwrap();
            assert_eq!(BigInt::from(wide[1].d), second.d);
            let distinct = std::collections::HashSet::from([family.nth_u256(1, &t), Ok(wide[1])]);
            assert_eq!(distinct.len(), 1);
            least = least.min(family.members_u64(0, &t).next().unwrap().d);
            for t0 in [-3, 500] {
                let x = family.eval_u64(t0, &t).map(|solution| solution.x);
                assert_eq!(family.eval_halves_u64(2 * t0, &t).map(|solution| solution.x), x);
                let big = family.eval_halves_big(&(2 * t0).into(), &big_t);
                assert_eq!(big.map(|solution| solution.x), x.map(BigInt::from));
                let has_halves = wide[0].y.limbs[0] % 2 == 0;
                assert!(has_halves || family.eval_halves_u64(2 * t0 + 1, &t) == Err(Error::OutsideDomain));
            }
        }
        assert_eq!(family.nth_u64(0, &[0; 9]), Err(Error::OutsideDomain));
        assert_eq!(family.members_u64(0, &[0; 9]).next(), None);
        assert_eq!(family.name, format!("period{}_class{}", family.period, family.class.unwrap()));
        println!("{} {} {} {least}", family.period, family.class.unwrap(), family.norm);
    }
    assert_eq!((period5_class3::PERIOD, period5_class3::NORM, period5_class3::CLASS), (5, -1, 3));
}
"#;
    let cargo = downstream_cargo("table", "2021", &[("families.rs", &families), ("main.rs", main)]);
    assert_eq!(cargo("run", ""), least_of_each_class(""));
}

#[test]
fn c_loops_over_the_families_of_a_header() {
    let main = r#"
#include <assert.h>
#include <stdio.h>
#include "f.h"
#include "f.h"
#include "plain.h"
#include "part1.h"
#include "part2.h"
int main(void) {
    assert(sizeof period1_to_6_families / sizeof period1_to_6_families[0] == period1_to_6_families_count);
    assert(g_period9_class1_families_count + g_period9_class6_families_count == 11);
    for (size_t i = 0; i < f_omega_period1_to_6_families_count; i++) {
        const f_omega_period1_to_6_families_entry *family = &f_omega_period1_to_6_families[i];
        uint64_t least = UINT64_MAX;
        for (uint64_t code = 0; code < 1u << 4 * family->variables; code++) {
            const uint64_t t[3] = {code & 15, code >> 4 & 15, code >> 8};
            pell_solution_u64 run[2], s, half;
            assert(family->fill_u64(0, t, run, 2) == 2 && family->nth_u64(1, t, &s) == PELL_OK);
            assert(s.d == run[1].d && (family->eval_halves_u64 != NULL) == (s.y % 2 == 0));
            const pell_status status = family->eval_u64(500, t, &s);
            if (family->eval_halves_u64) assert(family->eval_halves_u64(1000, t, &half) == status && (status || half.d == s.d));
            if (run[0].d < least) least = run[0].d;
        }
        printf("%d %d %d %d\n", (int)family->period, (int)family->parity_class, family->norm, (int)least);
    }
    return 0;
}
"#;
    let script = "cat > main.c && fp-gen emit c --omega --period 1..6 --int u64 --name f -o f.h && \
                  fp-gen emit c --period 1..6 -o plain.h && \
                  for i in 1 2; do fp-gen emit c --period 9 --shard $i/2 --name g -o part$i.h; done && \
                  cc -std=c99 -Wall -Wextra -pedantic -Werror main.c && ! grep -qa g_period9_class1_nth a.out && ./a.out";
    let printed = succeed(shell(script).current_dir(tempfile::tempdir().unwrap().path()), main);
    assert_eq!(printed, least_of_each_class("--omega"));
}

/// Families for a lookup. The quadratic one cannot be found, and the parities of the last depend on
/// its variable.
const LOOKED_UP: [&str; 3] = [
    "--period 1..9",
    "--omega --period 1..9",
    "--omega --quotients 4s+3,2,2,4s+3 --quotients 2s^2+1 --quotients 1,2s-3,1 --quotients 1,3s+1,3s+1,1 --quotients 3s+2,3s+2",
];

/// Returns lines with a list of quotients each, and what a program must print for each: the
/// parities of the family that it finds, or `-` if they vary, and then the least D at its `t`. For
/// no family it prints `none`.
fn lookups(options: &str) -> [String; 2] {
    let form = if options.contains("omega") { "--omega" } else { "" };
    let mut lines = ["1 2\n0 0\n1 1 1 1 1 1 1 1 1 1\n".to_owned(), "none\n".repeat(3)];
    let mut seen = std::collections::HashSet::new();
    // The search lists the least D of each list of quotients first.
    for row in rows(&format!("search {form} --period 1..9 --max 3000 --columns d,quotients")) {
        let words = row["quotients"]
            .as_array()
            .unwrap()
            .iter()
            .map(|a| a.as_str().unwrap().parse().unwrap());
        let quotients: Vec<u64> = words.collect();
        let parities = String::from_iter(quotients.iter().map(|a| (a % 2).to_string()));
        let d = row["d"].as_str().unwrap();
        let found = match quotients[..] {
            _ if options.contains("period") => format!("{parities} {d}"),
            [a, 2, 2, _] if a % 4 == 3 => format!("{parities} {d}"),
            [1, a, 1] if a % 2 == 1 => format!("{parities} {d}"),
            [1, a, _, 1] if a % 3 == 1 => format!("- {d}"),
            [a, _] if a % 3 == 2 => format!("- {d}"),
            _ => "none".into(),
        };
        if seen.insert(quotients.clone()) {
            lines[0] += &(Vec::from_iter(quotients.iter().map(u64::to_string)).join(" ") + "\n");
            lines[1] += &(found + "\n");
        }
    }
    lines
}

#[test]
fn rust_finds_the_family_of_some_quotients() {
    let main = r#"
include!("families.rs");

fn main() {
    for line in include_str!("quotients.txt").lines() {
        let quotients = Vec::from_iter(line.split_whitespace().map(|a| a.parse().unwrap()));
        let Some((family, t)) = Family::lookup(&quotients) else { println!("none"); continue };
        let parity = family.parity.map_or("-".into(), |bits| String::from_iter(bits.iter().map(u8::to_string)));
        println!("{parity} {}", family.nth_u64(0, &t).unwrap().d);
    }
}
"#;
    for options in LOOKED_UP {
        let (families, [quotients, found]) =
            (run(&format!("emit rust {options} --int u64")), lookups(options));
        let sources =
            [("families.rs", &families[..]), ("quotients.txt", &quotients), ("main.rs", main)];
        assert_eq!(downstream_cargo("lookup", "2021", &sources)("run", ""), found, "{options}");
    }
}

/// Runs `script` in a folder that has `source` as the file `main`, with each selection of
/// `LOOKED_UP` as `$OPTIONS`.
fn check_lookups(script: &str, source: &str) {
    for options in LOOKED_UP {
        let (folder, [quotients, found]) = (tempfile::tempdir().unwrap(), lookups(options));
        std::fs::write(folder.path().join("main"), source).unwrap();
        let printed =
            succeed(shell(script).env("OPTIONS", options).current_dir(&folder), &quotients);
        assert_eq!(printed, found, "{options}");
    }
}

#[test]
fn c_finds_the_family_of_some_quotients() {
    let main = r#"
#include <stdio.h>
#include <stdlib.h>
#include "f.h"
int main(void) {
    for (char line[99]; fgets(line, sizeof line, stdin);) {
        uint64_t quotients[10], t[5];
        size_t count = 0;
        pell_solution_u64 s;
        for (char *word = strtok(line, " \n"); word; word = strtok(NULL, " \n")) quotients[count++] = strtoull(word, NULL, 10);
        const ENTRY *family = LOOKUP(quotients, count, t);
        if (!family) { puts("none"); continue; }
        for (size_t i = 0; family->parity && i < count; i++) printf("%d", family->parity[i]);
        if (family->nth_u64(0, t, &s)) return 1;
        printf("%s %d\n", family->parity ? "" : "-", (int)s.d);
    }
    return 0;
}
"#;
    let script = r"fp-gen emit c $OPTIONS --int u64 -o f.h && table=$(sed -n 's/^#undef \(.*_families\)$/\1/p' f.h) &&
        cc -xc -std=c99 -Wall -Wextra -pedantic -Werror -DENTRY=${table}_entry -DLOOKUP=${table}_lookup main && ./a.out";
    check_lookups(script, main);
}

#[test]
#[ignore = "needs python3"]
fn python_finds_the_family_of_some_quotients() {
    let main = "
import sys, f
for line in sys.stdin:
    found = f.FAMILIES.lookup(map(int, line.split()))
    if found:
        family, t = found
        assert len(family) == 9, 'an entry still unpacks as it did'
        print('-' if family.parity is None else ''.join(map(str, family.parity)), (family.nth(0, t) if t else family.nth(0)).d)
    else:
        print('none')
";
    check_lookups("fp-gen emit python $OPTIONS -o f.py && python3 main", main);
}

#[test]
fn two_tables_of_one_name_stop_only_a_program_that_uses_the_name() {
    let script = r#"fp-gen emit c --quotients 2,2 --quotients 1,2,1 --name f -o a.h &&
        fp-gen emit c --quotients 2,2 --quotients 1,1,1,1 --name f -o b.h &&
        echo 'int main(void) { return 0; }' | cc -xc -Wall -Werror -include a.h -include b.h - &&
        table=$(sed -n 's/^#undef \(.*_families\)$/\1/p' a.h) &&
        ! echo "int main(void) { return $table[0].norm; }" | cc -xc -include a.h -include b.h - 2>&1"#;
    let printed = succeed(shell(script).current_dir(tempfile::tempdir().unwrap().path()), "");
    assert!(printed.contains("is_in_two_headers"), "{printed}");
}

#[test]
fn a_derive_is_a_path_in_rust() {
    for derive in ["'Hash)] fn f() {} #[cfg(a'", "serde:Serialize", "Hash,", "type", "'é'"] {
        let message = refusal(&format!("emit rust --period 2 --derive {derive}"), 2);
        assert!(message.contains("a derive is a path"), "{message}");
    }
    assert!(refusal("emit c --period 2 --derive Hash", 2).contains("only to rust"));
}
