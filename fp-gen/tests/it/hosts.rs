//! Generated code in the places that users put it.

use crate::support::{downstream_cargo, run, shell, succeed};
use std::fs;

/// The output of `script`, run in an empty folder.
fn in_folder(script: &str, input: &str) -> String {
    succeed(shell(script).current_dir(tempfile::tempdir().unwrap().path()), input)
}

#[test]
fn rust_and_the_macro_compile_in_every_edition_with_or_without_the_prelude() {
    const INTS: &str = "u64,u128,u256,big";
    let emitted = run(&format!("emit rust --quotients 1,1,1,1 --int {INTS} --batch --name one"))
        + &run(&format!("emit rust --quotients 2s^3+2,2s^3+2 --int {INTS} --name cubic"))
        + &run("emit rust --period 2");
    let declared = format!(
        "::fp_macros::fermat_pell! {{ #[int({INTS})] #[batch] pub mod ones = [1, 1, 1, 1]; \
         pub mod three = period 3; #[int({INTS})] #[derive(Hash)] \
         pub mod both {{ pub mod two = period 2; pub mod odd = [2*N + 1]; }} }}"
    );
    for edition in ["2018", "2021", "2024"] {
        let library = format!(
            "#![deny(warnings)]\n\
             pub mod plain {{ {emitted} {declared} }}\n\
             #[no_implicit_prelude] pub mod bare {{ {emitted} {declared} }}\n"
        );
        downstream_cargo(&format!("edition{edition}"), edition, &[("lib.rs", &library)])(
            "clippy", "",
        );
    }
}

#[test]
#[ignore = "needs clang"]
fn c_compiles_with_clang_for_msvc() {
    let folder = tempfile::tempdir().unwrap();
    // Clang brings the other headers, but this one would be Microsoft's.
    let string_h = "#include <stddef.h>\nvoid *memcpy(void *, const void *, size_t);\n\
                    void *memset(void *, int, size_t);\n";
    fs::write(folder.path().join("string.h"), string_h).unwrap();
    let script = "fp-gen emit c --period 5 --class 1 --name f --int u64,u128,u256 --batch -o f.h && \
                  clang --target=x86_64-pc-windows-msvc -ffreestanding -I. -Wall -Werror -O1 -c -x c -";
    let user = "#include \"f.h\"\n\
                void *used[] = {(void *)f_nth_u256, (void *)f_eval_batch_u128};\n";
    succeed(shell(script).current_dir(&folder), user);
}

#[test]
#[ignore = "needs g++, clang and GMP"]
fn a_header_works_inside_extern_c_and_words_its_errors() {
    let user = r#"
extern "C" {
#include "f.h"
}
#include <iostream>
int main() {
    pell_solution_u128 s;
    const uint64_t t[1] = {0};
    const pell_status statuses[] = {f_eval_u128(1, t, &s), f_eval_u128(-1, t, &s), f_eval_halves_u128(1, t, &s), f_nth_u128(UINT64_MAX, t, &s)};
    for (const pell_status status : statuses) std::cout << pell_status_text(status) << "\n";
}
"#;
    for compiler in ["g++", "clang++"] {
        let script = format!(
            "fp-gen emit c --parity 0 --name f --int u128,big --batch -o f.h && \
             {compiler} -Wall -Werror -I. -x c++ - -lgmp && ./a.out"
        );
        assert_eq!(
            in_folder(&script, user),
            "no error\nthe point is outside the domain\nthe period collapses at this point\n\
             the solution overflows the type\n"
        );
    }
}

#[test]
#[ignore = "needs gp"]
fn gp_scripts_load_and_run_in_gp_as_it_starts() {
    for (options, question, answer) in [
        ("--omega --polynomial n^2+4 --expand", "f_polynomials([3])[2]", "53"),
        ("--period 9 --class 9 --expand", "f_polynomials([1, 1, 0, 1, 0])[2]", "935888258"),
        ("--period 9 --class 9 --expand", "poldegree(f_polynomials([a,b,c,d,e])[2], b)", "4"),
        ("--period 11 --class 3 --expand", "poldegree(f_polynomials([a,b,c,d,e,g])[2], a)", "2"),
        ("--period 12 --class 3 --expand", "poldegree(f_polynomials([a,b,c,d,e,g,h])[2], a)", "2"),
        ("--period 9999 --class 1", "[a, d, x, y] = f_nth(3, [1..4999]); x^2 - d*y^2", "-1"),
    ] {
        let script = format!("fp-gen emit gp {options} --name f -o f.gp && gp -q -f");
        let printed = in_folder(&script, &format!("read(\"f.gp\");\nprint({question})\n"));
        assert_eq!(printed.trim(), answer, "{options}");
    }
}

#[test]
#[ignore = "needs gp"]
fn a_large_gp_script_loads_from_another_file_in_a_gp_with_room() {
    let user = "read(\"f.gp\");\nprint(poldegree(f_polynomials([a,b,c,d,e,g,h])[2], a));\nquit\n";
    for start in ["-s 2G", "-D parisizemax=2G"] {
        let script = format!(
            "cat > user.gp && fp-gen emit gp --period 13 --class 3 --expand --name f -o f.gp && \
             echo 'read(\"user.gp\")' | gp -q -f {start} 2>&1 | grep -v 'Warning: increasing stack'"
        );
        assert_eq!(in_folder(&script, user), "2\n", "{start}");
    }
}

#[test]
#[ignore = "needs python3"]
fn python_leaves_a_users_names_alone_and_prints_long_solutions() {
    // Sage's load() is this exec.
    let session = "
import pathlib, sys
Sequence = mine = object()
before = set(globals())
exec(pathlib.Path('f.py').read_text())
print(*sorted(name for name in set(globals()) - before if not name.startswith('_pell_')))
assert Sequence is mine
index = len = int = any = min = List = Solution = 0
print(f_nth(0, [0]), f_eval(1, [0]).d)
long = f_nth(10**5000, [0])
text = str(long)
getattr(sys, 'set_int_max_str_digits', id)(0)
assert text == 'Solution(a0={}, d={}, x={}, y={})'.format(*long)
";
    assert_eq!(
        in_folder("fp-gen emit python --parity 0 --name f -o f.py && python3 -", session),
        "CollapsedPeriod OutsideDomain Solution before f_eval f_eval_halves f_formulas f_nth\n\
         Solution(a0=2, d=6, x=5, y=2) 6\n"
    );
}

#[test]
#[ignore = "needs python3 with SymPy and python-flint"]
fn pythons_formulas_compute_in_sympy_and_flint() {
    let session = "
import flint, sympy, nine, odd, plain, joined, split, sys

for module, constant in [(nine, 1), (odd, 4), (plain, 1)]:
    for family in module.FAMILIES:
        names = ('t0',) + family.variables
        arguments = lambda values: [values[0], values[1:]][:len(values)]
        ring = flint.fmpz_mpoly_ctx.get(names, 'lex')
        a0, F, C, H = family.formulas(*arguments(ring.gens()))
        assert C**2 - F*H**2 == constant * family.norm and H.context() is ring, family.name

        point = [10**9] + list(range(len(family.variables)))
        expected = list(family.eval(*arguments(point)))
        assert [value(*point) for value in (a0, F, C, H)] == expected, family.name
        symbols = sympy.symbols(names)
        values = family.formulas(*arguments(symbols))
        assert [value.xreplace(dict(zip(symbols, map(sympy.Integer, point)))) for value in values] == expected
print(*(len(module.FAMILIES) for module in (nine, odd, plain)))
print(*(f'{family.parity_class}:{family.eval_halves is not None}' for family in plain.FAMILIES))

# The coefficients of a join are not all integers.
t0, *t = flint.fmpq_mpoly_ctx.get(('t0', 'c', 't1', 't2'), 'lex').gens()
_, F, C, H = joined.f_formulas(t0, t)
assert C**2 - F*H**2 == 1
_, t0, *t = sympy.ring('t0,c,t1,t2', sympy.ZZ)
try:
    sys.exit(f'rounded to {joined.f_formulas(t0, t).F}')
except ArithmeticError as error:
    assert 'rationals' in str(error)
u = sympy.Symbol('u')
print(*(sympy.expand(family.formulas([u]).F) for family in split.FAMILIES), split.FAMILIES[0].nth)
print(plain.period2_class2_formulas(0, [-1]).a0, odd.omega_period1_class1_formulas(3).F)
";
    let script = "fp-gen emit python --period 9 -o nine.py && fp-gen emit python --omega --period 1..6 -o odd.py && \
                  fp-gen emit python --period 1..2 -o plain.py && fp-gen emit python --polynomial n^2+4 -o split.py && \
                  fp-gen emit python --parity 000 --join 111 --name f -o joined.py && python3 -";
    assert_eq!(
        in_folder(script, session),
        "11 14 3\n1:False 1:True 2:False\n4*u**2 + 4 4*u**2 + 4*u + 5 None\n0 53\n"
    );
}

#[test]
fn every_target_says_whose_the_file_is() {
    for &target in <fp_gen::Target as clap::ValueEnum>::value_variants() {
        let source = fp_gen::Emit::new(target, fp_gen::Selection::period(2)).render().unwrap();
        assert!(
            source.lines().take(3).any(|line| line.contains("without conditions")),
            "{target:?}"
        );
    }
}
