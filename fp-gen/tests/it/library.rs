//! The library `fp_gen`, as a build script uses it.

use fp_gen::{Emit, Selection, Target};

#[test]
fn errors_name_the_librarys_own_settings() {
    let refusal = |emit: Emit| format!("{:?}", emit.render().unwrap_err());
    assert_eq!(
        refusal(Emit::new(Target::C, Selection::class(20_000, 1u32))),
        "period 20000 is too long; the limit is 10000\nLimits::period raises this limit"
    );
    assert_eq!(
        refusal(Emit::new(Target::Gp, Selection::period(2)).batch(true)),
        "Emit::int and Emit::batch apply only to rust and c"
    );
    let stale = Emit::new(Target::C, Selection::period(2)).check("Cargo.toml").unwrap_err();
    assert!(stale.to_string().ends_with("with Emit::write"), "{stale}");
}
