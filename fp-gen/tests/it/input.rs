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
    assert!(read(b"PK\x03\x04").unwrap_err().0.contains("CSV"));
    assert!(read(b"D\nNaN\n7\n").unwrap_err().0.contains("line 2"));
    assert!(read(b"").unwrap_err().0.contains("no D"));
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
