//! Turns the source of a LaTeX statement into the plain spelling that `reader` evaluates.

/// Splits off the argument of a command: a group in braces, or one character.
fn argument<'a>(rest: &mut &'a str) -> &'a str {
    let text = rest.trim_start();
    let mut depth = 0;
    let end = text.find(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0
    });
    let group;
    (group, *rest) = text.split_at(end.unwrap() + 1);
    group.strip_prefix('{').map_or(group, |inner| &inner[..inner.len() - 1])
}

/// The plain spelling of some mathematics, with `*` between factors.
pub fn math(tex: &str) -> String {
    let (mut rest, mut plain) = (tex, String::new());
    // Whether the text so far ends in an operand, so that another operand multiplies it.
    let mut ends_in_operand = false;
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '\\' => {
                1 + rest[1..].find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len() - 1).max(1)
            }
            _ => 1,
        };
        let token;
        (token, rest) = rest.split_at(length);
        let (starts_operand, text, is_operand) = match token {
            " " | "&" | "{" | "}" | r"\," | r"\left" | r"\right" | r"\biggl" | r"\biggr"
            | r"\overline" | r"\mathit" => continue,
            "_" => (false, argument(&mut rest).replace('-', "m").replace('+', "p"), true),
            "^" => match argument(&mut rest) {
                word if word.len() == 1 || word.parse::<u32>().is_ok() => {
                    (false, format!("^{word}"), true)
                }
                formula => (false, format!("^({})", math(formula)), true),
            },
            r"\frac" => {
                let [above, below] = [(); 2].map(|()| math(argument(&mut rest)));
                (true, format!("(({above})/({below}))"), true)
            }
            r"\sqrt" => (true, format!("sqrt({})", math(argument(&mut rest))), true),
            r"\mathbb" => (false, argument(&mut rest).into(), false),
            r"\pmod" => (false, format!(" (mod {})", argument(&mut rest)), false),
            r"\text" => (false, argument(&mut rest).into(), false),
            r"\underbrace" => {
                let block = math(argument(&mut rest).split(r", \dots").next().unwrap());
                rest = &rest[1..];
                let count: usize = argument(&mut rest).split(' ').next().unwrap().parse().unwrap();
                (false, vec![&block[..]; count / block.split(", ").count()].join(", "), false)
            }
            "+" | "-" if ends_in_operand => (false, format!(" {token} "), false),
            "=" | "<" | ">" => (false, format!(" {token} "), false),
            "," | ";" => (false, format!("{token} "), false),
            r"\equiv" => (false, " = ".into(), false),
            r"\geq" => (false, " >= ".into(), false),
            r"\leq" => (false, " <= ".into(), false),
            r"\neq" => (false, " != ".into(), false),
            r"\bmod" => (false, " mod ".into(), false),
            r"\times" | r"\cdot" => (false, "*".into(), false),
            r"\dots" => (false, "...".into(), false),
            r"\max" => (false, "max".into(), false),
            r"\pm" => (false, "+-".into(), false),
            "(" => (true, token.into(), false),
            ")" => (false, token.into(), true),
            "-" | "/" | "[" | "]" | "." => (false, token.into(), false),
            // A number that was broken across lines is joined again.
            _ if first.is_ascii_digit() => {
                (!plain.ends_with(|c: char| c.is_ascii_digit()), token.into(), true)
            }
            _ => (true, token.trim_start_matches('\\').into(), true),
        };
        if starts_operand && ends_in_operand {
            plain.push('*');
        }
        plain += &text;
        ends_in_operand = is_operand;
    }
    plain.trim().into()
}

/// The plain spelling of a display. Its equations stand between `<<` and `>>`, with ` | ` between them. Cases
/// become a sentence.
fn display(tex: &str) -> String {
    if let Some((left, rows)) = tex.split_once(r"\begin{cases}") {
        let row = |row: &str| {
            let (residue, condition) = row.split_once('&').unwrap();
            format!(
                "{} {} {}",
                math(left),
                math(residue),
                math(condition).trim_end_matches([',', '.'])
            )
        };
        let rows = rows.split_once(r"\end").unwrap().0.split(r"\\").map(row);
        return Vec::from_iter(rows).join("; ") + ".";
    }
    let joined = [r", \\", ", &", r", \qquad", r", \quad"]
        .iter()
        .fold(tex.replace(r"\\ &\quad", ""), |text, separator| text.replace(separator, "|"));
    let equations = joined.trim().trim_end_matches([',', '.']).split('|').map(math);
    format!("<<{}>>", Vec::from_iter(equations).join(" | "))
}

/// The plain spelling of text with mathematics in it.
pub fn text(tex: &str) -> String {
    let spelt = |(index, part): (usize, &str)| {
        if index % 2 == 1 { math(part) } else { part.replace(r"\allowbreak", "") }
    };
    tex.split('$').enumerate().map(spelt).collect::<String>().trim().into()
}

/// The cells of each row of the first `tabular` in `tex`, from the row of headings on.
pub fn table(tex: &str) -> Vec<Vec<String>> {
    let body = tex
        .split_once(r"\toprule")
        .unwrap()
        .1
        .split_once(r"\bottomrule")
        .unwrap()
        .0
        .replace(r"\midrule", "");
    let rows = body.split(r"\\").filter(|row| !row.trim().is_empty());
    rows.map(|row| row.split(" & ").map(|cell| text(cell.trim())).collect()).collect()
}

/// The table of residues in `tex`, as a sentence with a case for each entry.
fn residue_table(tex: &str, modulus: &str) -> String {
    let (before, after) = tex.split_once(r"\multicolumn").unwrap();
    let across = text(after.split_once("}{c}{").unwrap().1.split_once(r"} \\").unwrap().0);
    let (variable, columns) = across.split_once(" mod ").unwrap();
    let rows = table(
        &format!("{before}{}", after.split_once(r"\\").unwrap().1)
            .replace(r"\\ \quad", "")
            .replace("& Condition", "Condition"),
    );
    let mut cases = Vec::new();
    for row in &rows[1..] {
        for (entry, residue) in row[1..].iter().zip(0..).filter(|(entry, _)| *entry != "--") {
            cases.push(format!(
                "F = {entry} (mod {modulus}) if {} and {variable} = {residue} (mod {columns})",
                row[0]
            ));
        }
    }
    cases.join("; ") + "."
}

/// The plain text of each environment `name` of a fragment, on one line.
pub fn environments(fragment: &str, name: &str) -> Vec<String> {
    let bodies =
        fragment.split(&format!("\\begin{{{name}}}")).skip(1).map(String::from).collect::<Vec<_>>();
    let plain = |body: String| {
        let body =
            body.split_once(&format!("\\end{{{name}}}")).unwrap().0.split_once('\n').unwrap().1;
        let mut rest =
            Vec::from_iter(body.split_whitespace()).join(" ").replace(r"\allowdisplaybreaks ", "");
        rest = rest
            .replace(r"\end{align*} \begin{align*}", r"\\")
            .replace(r"\begin{align*}", r"\[")
            .replace(r"\end{align*}", r"\]");
        if let Some((before, after)) = rest.split_once(r"\begin{center}") {
            let (before, introduction) = before.split_once(" modulo $").unwrap();
            let (table, after) = after.split_once(r"\end{center}").unwrap();
            let before = before.rsplit_once(' ').unwrap().0;
            rest = format!("{before} {}{after}", residue_table(table, &introduction[..1]));
        }
        let mut parts = rest.split(r"\[");
        let mut plain = text(parts.next().unwrap());
        for part in parts {
            let (displayed, after) = part.split_once(r"\]").unwrap();
            plain += &format!(" {} {}", display(displayed), text(after));
        }
        plain
    };
    bodies.into_iter().map(plain).collect()
}
