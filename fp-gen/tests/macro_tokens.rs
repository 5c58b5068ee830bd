//! The macro and `emit rust` spell a plan alike. A macro crate exports only macros, so its source is
//! compiled in here.

extern crate proc_macro;

#[path = "../../fp-macros/src/conditions.rs"]
mod conditions;
#[path = "../../fp-macros/src/constants.rs"]
mod constants;
#[path = "../../fp-macros/src/expand.rs"]
mod expand;
#[path = "../../fp-macros/src/functions.rs"]
mod functions;
#[allow(dead_code)]
#[path = "../../fp-macros/src/parse.rs"]
mod parse;
#[path = "../../fp-macros/src/table.rs"]
mod table;
#[path = "../../fp-macros/src/validate.rs"]
mod validate;

use fp_gen::{Emit, Selection, Target};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Every token of the first module's contents, with strings by their value.
fn contents(tokens: TokenStream) -> Vec<String> {
    fn flat(token: TokenTree) -> Vec<String> {
        match token {
            TokenTree::Group(group) => {
                let inside = group.stream().into_iter().flat_map(flat);
                [format!("{:?}", group.delimiter())]
                    .into_iter()
                    .chain(inside)
                    .chain(["end".into()])
                    .collect()
            }
            other => vec![
                syn::parse2(other.clone().into())
                    .map_or(other.to_string(), |text: syn::LitStr| text.value()),
            ],
        }
    }
    let is_body = |token: &TokenTree| matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
    flat(tokens.into_iter().find(is_body).unwrap())
}

#[test]
fn the_macro_and_the_emitted_file_have_the_same_tokens() {
    let long = ["0"; 60].join(",");
    for (declaration, selection) in [
        ("[1, 2, 1]".into(), Selection::quotients("1,2,1")),
        ("period 9 class 9".into(), Selection::class(9, 9u32)),
        ("parity [0, 0, 0] join [1, 1, 1]".into(), Selection::join("000", "111")),
        ("[2*s^3 - 6] where t0 = s".into(), Selection::quotients("2*s^3-6").set("t0=s")),
        ("[1, 2, 1] where t0 = 2".into(), Selection::quotients("1,2,1").set("t0=2")),
        ("polynomial n^2 + 3".into(), Selection::polynomial("n^2 + 3")),
        ("[(a - 1)/2]".into(), Selection::quotients("(a-1)/2")),
        (format!("parity [{long}]"), Selection::parity(&long)),
    ] {
        let ints = ["u64", "u128", "u320", "big"];
        let declaration = format!(
            "#[int({})] #[batch] #[derive(Hash, Ord)] mod f = {declaration};",
            ints.join(",")
        );
        let declared = contents(expand::item(&syn::parse_str(&declaration).unwrap()));
        let emit = Emit::new(Target::Rust, selection)
            .int(ints.map(|int| int.parse().unwrap()))
            .derive(["Hash", "Ord"])
            .batch(true);
        let emitted = contents(emit.render().unwrap().parse().unwrap());
        let same = declared.iter().zip(&emitted).take_while(|(a, b)| a == b).count();
        let near = |tokens: &[String]| {
            tokens[same.saturating_sub(20)..].iter().take(40).cloned().collect::<Vec<_>>().join(" ")
        };
        assert!(declared == emitted, "{declaration}\n{}\n{}", near(&declared), near(&emitted));
    }
}

/// The file has attributes on each module where the macro has them once, so the bodies are compared.
#[test]
fn so_do_the_modules_of_several_families() {
    fn module_bodies(tokens: TokenStream) -> Vec<Vec<String>> {
        let tokens = Vec::from_iter(tokens);
        let is_module =
            |window: &&[TokenTree]| matches!(&window[0], TokenTree::Ident(word) if word == "mod");
        tokens
            .windows(3)
            .filter(is_module)
            .map(|module| contents(module.iter().cloned().collect()))
            .collect()
    }
    let declared = expand::item(&syn::parse_str("mod f = period 4;").unwrap());
    let Some(TokenTree::Group(declared)) = declared.into_iter().last() else { panic!("no module") };
    let emitted = Emit::new(Target::Rust, Selection::period(4)).render().unwrap();
    let [declared, emitted] = [declared.stream(), emitted.parse().unwrap()]
        .map(|tokens| std::collections::BTreeSet::from_iter(module_bodies(tokens)));
    assert_eq!(declared.len(), 5, "three classes, their table, and the run-time code");
    assert!(declared == emitted);
}
