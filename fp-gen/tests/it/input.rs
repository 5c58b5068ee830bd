//! Lists of numbers as people save them.

use crate::support::{command, output};

/// The numbers that were read, or the message and the exit status.
fn read(bytes: &[u8]) -> Result<String, (String, i32)> {
    let result = output(&mut command("classify --input - --format csv --columns d"), bytes);
    let [rows, message] =
        [result.stdout, result.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    if result.status.success() {
        Ok(rows.replace('\n', " "))
    } else {
        Err((message, result.status.code().unwrap()))
    }
}

/// The message with which a file of these bytes is refused.
fn refusal_message(bytes: &[u8]) -> String {
    let (message, _) = read(bytes).unwrap_err();
    message
}

#[test]
fn advice_on_a_line_names_the_option_or_the_command() {
    let (message, status) = read(b"7^99999999\n").unwrap_err();
    assert!(status == 1 && message.contains("--max-digits"), "{message}");
    assert!(refusal_message(b"d\nabc\n").contains("`fp-gen recognise`"));
}

#[test]
fn untidy_files_give_the_clean_result() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let texts = [
        "61\n1000003\n",
        "\u{feff}61\r\n1000003",
        "61\r1_000_003\r\u{1a}",
        "\n# my numbers\n  61 # Fermat's\n\n\t10^6 + 3\u{a0}\n",
        "Values of D to try\nD\n61\n1000003\n",
        "number\n\"61\"\n'1000003\n",
        "sep=;\n61;;\n;;\n1000003.0;;\n",
        "name,D,note\n\"Fermat, 1657\",61,\nother,1000003,x\n",
        "k\td\n1\t61\n2\t=\"1000003\"\n",
        "      d    a0\n     61     7\n1000003  1000\n",
        "{\"d\":\"61\"}\n{\"k\":\"1\",\"d\":\"1000003\"}\n",
    ];
    let encoded = [
        utf16("\u{feff}61\r\n1000003\r\n", u16::to_le_bytes),
        utf16("61\n1000003", u16::to_be_bytes),
        b"Gr\xf6\xdfe\n61\n1000003\xa0\n".into(),
    ];
    for bytes in texts.map(|text| text.as_bytes().to_vec()).iter().chain(&encoded) {
        assert_eq!(read(bytes), Ok("d 61 1000003 ".into()), "{:?}", String::from_utf8_lossy(bytes));
    }
}

#[test]
fn doubtful_lines_are_refused_with_their_number_and_cause() {
    let lines = [
        ("1.23457E+17", "rounded"),
        ("1.23457e17", "rounded"),
        ("1E+17", "rounded"),
        ("2.000", "thousands"),
        ("\"2,003\"", "thousands"),
        ("2,003", "2 values"),
        ("2 003", "spaces"),
        ("2024-01-05", "date"),
        ("10/2", "date"),
        ("#N/A", "error value"),
        ("total", "letter"),
    ];
    for (line, cause) in lines {
        let (message, status) = read(format!("61\n\n{line}\n7\n").as_bytes()).unwrap_err();
        assert!(
            status == 2 && message.contains("line 3") && message.contains(cause),
            "{line}: {message}"
        );
    }
    assert!(refusal_message(b"PK\x03\x04").contains("CSV"));
    assert!(refusal_message(b"D\nNaN\n7\n").contains("line 2"));
    assert!(refusal_message(b"").contains("no D"));
    assert!(
        read(b"7\n49\n")
            .is_err_and(|(message, status)| status == 1 && message.contains("line 2: 49"))
    );
}

#[test]
fn skipped_titles_and_suspicious_zeros_are_mentioned() {
    let result = output(&mut command("classify --max-steps 10"), b"O61\n123456789012345000\n");
    let message = String::from_utf8(result.stderr).unwrap();
    assert!(
        message.contains("line 1: skipped")
            && message.contains("line 2: only zeros follow the 15th digit"),
        "{message}"
    );
}

/// The numbers that were read, and the notes.
fn read_with_notes(text: &str) -> (String, String) {
    let result = output(&mut command("classify --format csv --columns d"), text.as_bytes());
    let [rows, notes] = [result.stdout, result.stderr].map(|b| String::from_utf8(b).unwrap());
    assert!(result.status.success(), "{text:?}: {notes}");
    (rows.lines().skip(1).collect::<Vec<_>>().join(" "), notes)
}

/// The numbers that are read from `text`, separated by spaces.
fn numbers_read(text: &str) -> String {
    let (numbers, _) = read_with_notes(text);
    numbers
}

#[test]
fn no_row_is_invented_or_dropped() {
    for (text, numbers) in [
        ("d,note\n61,\"see\n13,14\"\n7,x\n", "61 7"),
        ("d;note\r\n61;\"two\r\n# lines\r\n\r\nd;e\"\r\n7;x\r\n", "61 7"),
        ("\"two\nlines\",d\n\"a \"\"b\"\"\n5\",61\nx,7", "61 7"),
        ("id,d\n#1,61\n#2,13\nx,7\n", "61 13 7"),
        ("#,d\n#1,61\n#REF!,7\n", "61 7"),
        ("id,d\nd,61\nitem #2,13\n5\" disc,7\n", "61 13 7"),
        ("d,note\n# a \"comment\n61,x # and, another\n7,\n", "61 7"),
        ("d,note\n61,x\nd,note\n7,y\n", "61 7"),
        ("name,d\nsum of two squares,61\nb,2\n", "61 2"),
        ("2\n3\n5\n", "2 3 5"),
    ] {
        assert_eq!(read_with_notes(text), (numbers.into(), String::new()), "{text:?}");
    }
}

#[test]
fn what_is_skipped_or_doubtful_is_reported() {
    for (text, numbers, note) in [
        (
            "name,d\na,935888258\nb,61\nTotal,935888319\n",
            "935888258 61",
            "line 4: skipped as a total",
        ),
        ("name;d\na;61\nSumme:;936888416\n;\n", "61", "line 3: skipped as a total"),
        ("name,d\na,61\nb,13\nYhteensä,74\n", "61 13 74", "line 4: read as a D, though"),
        ("61\n13\n8\n82\n", "61 13 8 82", "line 4: read as a D, though"),
        ("id,d\n# 1,61\n2,13\n", "13", "line 2: skipped as a comment"),
        ("id,d\n%1,61\n//2,13\n", "61 13", "line 3: read as a row"),
        ("#PRIMES\n61\n#TODO\n13\n", "61 13", "line 3: skipped as a comment"),
        ("#61\n13\n", "13", "line 1: skipped as a comment"),
        ("61\n######\n13\n", "61 13", "line 2: skipped as a comment"),
        ("D,d\n61,13\n", "61", "line 1: several columns"),
    ] {
        let (read, notes) = read_with_notes(text);
        assert!(read == numbers && notes.contains(note), "{text:?}: {read}: {notes}");
    }
}

#[test]
fn error_values_of_any_language_are_no_comments() {
    for value in ["#SPILL!", "#WERT!", "#NV", "#¿NOMBRE?", "#Н/Д", "#値!", "#Num!", "#N/A N/A"]
    {
        for text in
            [format!("61\n{value}\n7\n"), format!("d;x\n{value};1\n"), format!("x,d\n#1,{value}")]
        {
            let (message, status) = read(text.as_bytes()).unwrap_err();
            assert!(status == 2 && message.contains("line 2: ") && message.contains("error value"));
        }
    }
}

#[test]
fn b_files_and_comma_lists_give_their_values() {
    for text in [
        "# A b-file\n1 3\n2 7\n3 19\n4 31\n\n",
        "n a(n)\n0\t3\n1\t7\n2\t19\n3\t31",
        "3, 7, 19, 31",
        "3,7,19,31\n",
        "[3, 7, 19, 31]",
        "Some terms\n3, 7, 19, 31, ...\n",
        "3,7,\n19,31\n",
        "3, 7, 19\n31\n",
    ] {
        assert_eq!(numbers_read(text), "3 7 19 31", "{text:?}");
    }
}

#[test]
fn what_could_be_a_table_or_one_number_is_refused() {
    for (text, cause) in [
        ("1,61\n2,13\n", "2 values"),
        ("1, 61, 7\n2, 13, 3\n", "3 values"),
        ("1,61,\n2,13,\n", "2 values"),
        ("id,value,x\n1,61,7\n", "3 values"),
        ("value x\n2 1\n3 2\n", "2 values"),
        ("1,234,567", "3 values"),
        ("12,34,567", "3 values"),
        ("61,5", "2 values"),
        ("1 234\n2 345\n", "2 values"),
        ("1 3\n2 7\n3 19\n4 31\n6 46\n", "line 5: the index 6"),
        ("d,note\n61,\"open\n13,x\n", "line 2: a quotation mark"),
        ("d,note\n61,\"open\n13,x\n7,\"y\"\n", "line 2: a quotation mark"),
        ("d,note\n61, \"see\n13,14\"\n", "line 2: a quotation mark"),
        ("d,note\n61,\"a\nb\"\n,x\n", "line 4: the cell for d is empty"),
    ] {
        let (message, status) = read(text.as_bytes()).unwrap_err();
        assert!(status == 2 && message.contains(cause), "{text:?}: {message}");
    }
}

#[test]
fn every_format_of_our_own_is_read_back() {
    for (request, numbers) in [
        ("classify 2 61", "2 61"),
        ("unit 2 61", "2 61"),
        ("unit 2 61 --columns x,d", "2 61"),
        ("unit 2 61 --columns d", "2 61"),
        ("eval --polynomial n^2+2 --set n=1..4 --columns n,d,x,y", "3 6 11 18"),
        ("eval --quotients 2of,2d,2of --set of=1..1,d=1..2,t0=3 --columns of,set_d,d", "987 1802"),
        ("eval --quotients 2width --set width=1..2,t0=2 --columns d,width", "20 68"),
        ("members --quotients '' --quotients 2,2 --limit 1 --columns quotients,k,d", "2 41"),
        (
            "members --quotients 2s,2s --set s=1..2 --limit 1 --squarefree --columns squarefree,s,d",
            "41 370",
        ),
        ("search --period 4..5 --max 14 --columns quotients,d", "7 13 14"),
    ] {
        for format in ["text", "csv", "json"] {
            let printed = String::from_utf8(
                output(&mut command(&format!("{request} --format {format}")), b"").stdout,
            )
            .unwrap();
            assert_eq!(read_with_notes(&printed), (numbers.into(), String::new()), "{printed}");
        }
    }
}

#[test]
fn a_line_that_reads_as_a_d_is_no_title() {
    for text in [
        "sqrt(13)\n61",
        "Roots\nSqrt[13]\n√61",
        "$\\sqrt{13}$\n61",
        "D = 13\nd=61",
        "sqrt(13), sqrt(61), \n",
        "d,x\nsqrt(13),1\n61,2",
    ] {
        assert_eq!(numbers_read(text), "13 61", "{text:?}");
    }
    let (numbers, notes) = read_with_notes("period = 5\n61");
    assert!(numbers == "61" && notes.contains("line 1: skipped as a title"), "{notes}");
    assert_eq!(numbers_read("sqrt(D) for some D\n61"), "61");
    assert!(refusal_message(b"sqrt(13\n61").contains("line 1"));
    let omega = output(&mut command("classify --columns d,period --format csv"), b"(1+sqrt(13))/2");
    assert_eq!(omega.stdout, b"d,period\n13,1\n");
}

#[test]
fn a_table_may_be_set_out_with_spaces() {
    for text in [
        "D x y\n13 18 5\n61 29718 3805\n",
        "Units\nn   D\n\n1  13\n2  61",
        "length  D\n5  13\n11  61",
        "D  least x\n13  18\n61  29718",
    ] {
        assert_eq!(numbers_read(text), "13 61", "{text:?}");
    }
    let (numbers, notes) = read_with_notes("length D\n5 13\n11 61");
    assert!(numbers == "13 61" && notes.contains("line 1: taken as the header"), "{notes}");
    assert_eq!(numbers_read("discriminant d\n13\n61"), "13 61");
    assert_eq!(numbers_read("Some small D\n3, 7, 19\n"), "3 7 19");
    assert!(refusal_message(b"D values\n2 13\n3 61").contains("2 values"));
    assert!(refusal_message(b"List of D\n3 7 19\n").contains("3 values"));
}

#[test]
fn json_is_read_in_any_layout() {
    for text in [
        r#"{"d":13}{"d":61}"#,
        r#"[{"d":13},{"d":61}]"#,
        "[\n  {\n    \"D\": 13,\n    \"x\": [1, 2]\n  },\n  {\"d\": \"61\"}\n]\n",
        r#"["13", "61"]"#,
    ] {
        assert_eq!(read_with_notes(text), ("13 61".into(), String::new()), "{text}");
    }
    let long = format!("1{}1", "0".repeat(39));
    assert_eq!(numbers_read(&format!(r#"{{"d":{long}}}"#)), long);
    for (text, cause) in [
        ("[\n{\"d\":13},\n{\"d\":1.5e17}]", "line 3: 1.5e17 may have been rounded"),
        (r#"[{"d":13},{"x":61}]"#, "without a field d"),
        (r#"{"d":null}"#, "without a field d"),
        (r#"[{"d":13},"#, "JSON that starts here is malformed"),
    ] {
        assert!(refusal_message(text.as_bytes()).contains(cause), "{text}");
    }
}
