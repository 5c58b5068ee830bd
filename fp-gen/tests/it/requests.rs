//! The library's requests give what the commands print.

use crate::support::rows;
use fp_gen::Selection;
use fp_gen::requests::{
    Classify, Eval, Field, List, Members, Numbers, Recognise, Request, Row, Search, Show, Unit,
    Verify,
};
use serde_json::Value;

fn numbers(text: &str) -> Numbers {
    Numbers::parse([text], Default::default()).unwrap()
}

fn assert_same(arguments: &str, request: impl Request) {
    let (printed, fields) = (rows(arguments), request.fields().unwrap());
    let record = |row| serde_json::to_value(Row::record(&row, &fields)).unwrap();
    assert!(!printed.is_empty(), "{arguments}");
    assert_eq!(
        Vec::from_iter(request.rows().unwrap().into_iter().map(record)),
        printed,
        "{arguments}"
    );
}

#[test]
fn each_request_yields_the_rows_of_its_command() {
    let ones = || Selection::quotients("1,1,1,1");
    assert_same("list --period 9", List::new(9..=9));
    assert_same("list --period 1..9 --count", List::new(1..=9).count());
    assert_same("show --period 5", Show::new(Selection::period(5)));
    assert_same("eval --quotients 1,1,1,1 --set t0=0..3", Eval(ones().set("t0=0..3")));
    assert_same("members --quotients 1,1,1,1 --limit 5", Members::new(ones(), 5));
    assert_same("verify --period 4 --max 500", Verify::new(Selection::period(4), 500));
    assert_same("search --period 9 --max 2000", Search::new(9, 1..=2000));
    assert_same("classify 2..30", Classify::new(numbers("2..30")));
    assert_same("unit 2..30", Unit::new(numbers("2..30")));
    assert_same("recognise n^2+4", Recognise::new(["n^2+4"]));
}

#[test]
fn a_request_that_the_command_refuses_is_an_error() {
    let error = Unit::new(numbers("(1+sqrt(13))/2")).rows().unwrap_err();
    assert!(error.to_string().contains("give D alone"), "{error}");
}

#[test]
fn a_record_has_null_for_a_column_that_its_row_lacks() {
    let row = Unit::new(numbers("13")).rows().unwrap().remove(0);
    let record = serde_json::to_value(row.record(&[Field::Fraction, Field::Unit])).unwrap();
    assert_eq!(
        Vec::from_iter(record.as_object().unwrap().values()),
        [&Value::Null, &"(3+sqrt(13))/2".into()]
    );
}
