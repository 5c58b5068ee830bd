//! Families from a build script. Run with `cargo run`.

mod nine {
    include!(concat!(env!("OUT_DIR"), "/nine.rs"));
}

fn main() -> Result<(), nine::Error> {
    let s = nine::period9_class9::eval_u128(1, [1, 0, 1, 0])?;
    println!("d = {}, x = {}, y = {}", s.d, s.x, s.y);
    Ok(())
}
