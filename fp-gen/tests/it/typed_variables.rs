//! The functions `at`, which take the variables that the user typed, in every language and in the
//! macro.

use crate::support::{command, downstream_cargo, json, output, run, shell, succeed};

/// A typed family, and the points at which it is tried.
struct Typed {
    /// The options of `emit`, which `eval` takes too.
    options: &'static str,
    /// The same in the macro, with `#` for the declared name.
    declaration: &'static str,
    variables: &'static [&'static str],
}

const TYPED: [Typed; 8] = [
    Typed {
        options: "--polynomial n^2+4",
        declaration: "mod # = polynomial n^2 + 4;",
        variables: &["n"],
    },
    Typed {
        options: "--polynomial n^2+3",
        declaration: "mod # = polynomial n^2 + 3;",
        variables: &["n"],
    },
    Typed {
        options: "--polynomial n^2-2",
        declaration: "mod # = polynomial n^2 - 2;",
        variables: &["n"],
    },
    Typed {
        options: "--omega --polynomial n^2+4",
        declaration: "#[omega] mod # = polynomial n^2 + 4;",
        variables: &["n"],
    },
    Typed {
        options: "--polynomial a^2*b^2+4b",
        declaration: "mod # = polynomial a^2*b^2 + 4*b;",
        variables: &["a", "b"],
    },
    Typed {
        options: "--fraction '[n;2n/3,2n]'",
        declaration: "mod # = [n; 2*n/3, 2*n];",
        variables: &["n"],
    },
    Typed {
        options: "--fraction '[(n-5)/2^70+1;2(n-5)/2^70+2]'",
        declaration: "mod # = [(n-5)/2^70 + 1; 2*(n-5)/2^70 + 2];",
        variables: &["n"],
    },
    Typed {
        options: "--fraction '[(n+1)/2^70;2(n+1)/2^70]'",
        declaration: "mod # = [(n+1)/2^70; 2*(n+1)/2^70];",
        variables: &["n"],
    },
];

/// The number of values, from 0, that each variable takes.
const VALUES: u64 = 10;

impl Typed {
    /// The lines that a program must print: d at each point, or 0 where `eval` has no row.
    fn expected(&self) -> String {
        let ranges =
            Vec::from_iter(self.variables.iter().map(|name| format!("{name}=0..{}", VALUES - 1)));
        let request = format!("eval {} --set {} --format json", self.options, ranges.join(","));
        let printed = output(&mut command(&request), b"").stdout;
        let mut lines = vec!["0\n".to_owned(); VALUES.pow(self.variables.len() as u32) as usize];
        for row in json(&String::from_utf8(printed).unwrap()) {
            let digits = self.variables.iter().map(|&name| row[name].as_str().unwrap());
            lines[String::from_iter(digits).parse::<usize>().unwrap()] =
                format!("{}\n", row["d"].as_str().unwrap());
        }
        lines.concat()
    }

    /// The entries of each point in turn, such as `0, 1`.
    fn points(&self) -> impl Iterator<Item = Vec<String>> {
        let count = self.variables.len();
        (0..VALUES.pow(count as u32))
            .map(move |code| format!("{code:0count$}").chars().map(String::from).collect())
    }
}

fn expected() -> String {
    let lines = String::from_iter(TYPED.iter().map(Typed::expected));
    assert!(
        TYPED[0].expected().contains("\n29\n40\n")
            && lines.lines().filter(|&d| d != "0").count() > 80
    );
    lines
}

/// Runs `script` in a folder that has a file `fN.EXTENSION` for each typed family, and the program
/// `main`.
fn run_with(target: &str, extension: &str, script: &str, main: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    for (index, typed) in TYPED.iter().enumerate() {
        let source = run(&format!("emit {target} {} --name f{index}", typed.options));
        std::fs::write(folder.path().join(format!("f{index}.{extension}")), source).unwrap();
    }
    std::fs::write(folder.path().join("main"), main).unwrap();
    succeed(shell(script).current_dir(&folder), "")
}

/// The text that `call` makes of each function's number and each point.
fn calls(call: impl Fn(usize, Vec<String>) -> String) -> String {
    let of_typed = |(index, typed): (usize, &Typed)| {
        Vec::from_iter(typed.points().map(|point| call(index, point)))
    };
    TYPED.iter().enumerate().flat_map(of_typed).collect()
}

#[test]
fn rust_and_the_macro_take_the_typed_variables() {
    let mut main = String::from("#![deny(warnings)]\nuse num_bigint::BigInt;\n");
    for (index, typed) in TYPED.iter().enumerate() {
        let source =
            run(&format!("emit rust {} --name f --int u64,u256,big --batch", typed.options));
        let inner = if source.contains("pub mod f {") { "pub use self::f::*;" } else { "" };
        let declaration = typed.declaration.replace("mod #", &format!("pub mod m{index}"));
        main += &format!("pub mod f{index} {{\n{source}{inner} }}\n");
        main += &format!("fp_macros::fermat_pell! {{ #[int(u64, u256, big)] {declaration} }}\n");
    }
    let several = run("emit rust --polynomial n^2+4 --polynomial n^2+2 --int u64");
    main += &format!("pub mod several {{\n{several}}}\n");
    main += r#"
macro_rules! show {
    ($file:ident, $declared:ident, $t:expr) => {
        let d = $file::at_u64($t).map_or(0, |solution| solution.d);
        assert_eq!($declared::at_u256($t).map_or(0, |solution| solution.d.limbs[0]), d);
        assert_eq!($file::at_big(&$t.map(BigInt::from)).map_or(0.into(), |solution| solution.d), BigInt::from(d));
        println!("{d}");
    };
}

fn main() {
    const AT_6: u64 = match m0::at_u64([6]) { Ok(solution) => solution.d, Err(_) => 0 };
    assert_eq!((AT_6, m1::at_u64([5])), (40, Err(m1::Error::OutsideDomain)));
    assert_eq!(m0::at_u64([u64::MAX]), Err(m0::Error::Overflow));
    assert!([-1, -2].iter().all(|&n| m0::at_big(&[n.into()]) == Err(m0::Error::OutsideDomain)));
    assert_eq!(m7::at_big(&[(BigInt::from(3) << 70) - 1]).unwrap().d, 10.into());
    assert_eq!(several::period2_family1_n_0_mod_2_families_at_u64([5]).unwrap().d, 29);
    assert_eq!(several::period2_family2::at_u64([5]).unwrap().d, 27);
"#;
    main += &calls(|index, t| format!("show!(f{index}, m{index}, [{}u64]);\n", t.join(", ")));
    let cargo = downstream_cargo("typed", "2021", &[("main.rs", &(main + "}"))]);
    assert_eq!(cargo("run", ""), expected());
    cargo("clippy -- -A clippy::cognitive_complexity", "");
}

#[test]
#[ignore = "needs GMP and g++"]
fn c_takes_the_typed_variables() {
    let includes =
        String::from_iter((0..TYPED.len()).map(|index| format!("#include \"f{index}.h\"\n")));
    let call = |index: usize, t: Vec<String>| {
        let long = Vec::from_iter(t.iter().map(|value| format!("numbers[{value}]"))).join(", ");
        format!(
            "{{ const uint64_t t[] = {{{}}}; const mpz_srcptr v[] = {{{long}}};
               const unsigned long d = f{index}_at_u64(t, &word) == PELL_OK ? word.d : 0;
               assert(d == (f{index}_at_big(v, &big) == PELL_OK ? mpz_get_ui(big.d) : 0));
               printf(\"%lu\\n\", d); }}\n",
            t.join(", ")
        )
    };
    let main = format!(
        "#include <assert.h>\n#include <stdio.h>\n{includes}#include \"same_name.h\"
         int main(void) {{
             pell_solution_u64 word; pell_solution_big big; mpz_t numbers[10];
             pell_solution_big_init(&big);
             for (int i = 0; i < 10; i++) mpz_init_set_ui(numbers[i], i);
             {}
             mpz_set_str(numbers[0], \"0xbfffffffffffffffff\", 0), mpz_set_si(numbers[1], -1);
             const mpz_srcptr far[] = {{numbers[0]}}, negative[] = {{numbers[1]}};
             assert(f7_at_big(far, &big) == PELL_OK && mpz_cmp_ui(big.d, 10) == 0);
             assert(f0_at_big(negative, &big) == PELL_OUTSIDE_DOMAIN);
         }}",
        calls(call)
    );
    // Two headers of several families could always have one `--name`.
    let script = "fp-gen emit c --polynomial n^2+4 --name g > same_name.h
        fp-gen emit c --polynomial n^2-4 --name g >> same_name.h
        flags='-Wall -Wextra -pedantic -Werror'
        g++ $flags -x c++ -c main && gcc $flags -std=c99 -x c main -lgmp && ./a.out";
    assert_eq!(run_with("c --int u64,big --batch", "h", script, &main), expected());
}

#[test]
#[ignore = "needs python3"]
fn python_takes_the_typed_variables() {
    let show = "def show(module, t):
    try: print(getattr(module, module.__name__ + '_at')(t).d)
    except (module.OutsideDomain, module.CollapsedPeriod): print(0)\n";
    let main = calls(|index, t| format!("show(__import__('f{index}'), [{}])\n", t.join(", ")));
    assert_eq!(run_with("python", "py", "python3 main", &(show.to_owned() + &main)), expected());
}

#[test]
#[ignore = "needs gp"]
fn gp_takes_the_typed_variables() {
    let main =
        calls(|index, t| format!("print(iferr(f{index}_at([{}])[2], error, 0));\n", t.join(", ")));
    assert_eq!(run_with("gp", "gp", "cat f*.gp main | gp -q -f", &main), expected());
}

#[test]
fn a_function_that_takes_u_says_how_u_gives_the_typed_variable() {
    let source = run("emit rust --quotients '(a-1)/2' --int u64,big --batch");
    let (family, _support) = source.split_once("mod support").unwrap();
    let items = family
        .split("\n\n")
        .filter(|item| item.contains("pub fn") || item.contains("pub const fn"));
    let comments = Vec::from_iter(items.filter(|item| !item.contains("As [`")));
    assert!(
        comments.len() > 10 && comments.iter().all(|item| item.contains("where `a = 2*u + 1`")),
        "{family}"
    );
}
