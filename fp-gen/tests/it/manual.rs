//! The commands in the README and the docs do what is shown.

use crate::support::{root, shell, succeed};
use std::fs;

/// In a `console` block, a line after `$ ` is run, and what follows is its output. A line `...`
/// stands for any lines.
#[test]
fn console_blocks_are_true() {
    let pages = fs::read_dir(root().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([root().join("README.md")]);
    let mut commands = 0;
    for page in pages.filter(|page| page.extension().is_some_and(|extension| extension == "md")) {
        let (text, folder) = (fs::read_to_string(&page).unwrap(), tempfile::tempdir().unwrap());
        let blocks =
            text.split("```console").skip(1).map(|block| block.split("```").next().unwrap());
        for (line, shown) in blocks
            .flat_map(|block| block.split("\n$ ").skip(1))
            .map(|step| step.split_once('\n').unwrap_or((step, "")))
        {
            let printed = succeed(shell(line).current_dir(&folder), "");
            let mut rest = printed.as_str();
            for part in
                shown.split("...\n").flat_map(|part| part.strip_suffix("\n...").or(Some(part)))
            {
                (_, rest) = rest
                    .split_once(part.trim_end())
                    .unwrap_or_else(|| panic!("{page:?}: {line}\n{printed}"));
            }
            assert!(
                shown.contains("...") || shown.trim() == printed.trim(),
                "{page:?}: {line}\n{printed}"
            );
            commands += 1;
        }
    }
    assert!(commands > 15);
}

#[test]
fn the_limits_page_has_every_limit_with_its_default() {
    let (page, help) = (
        fs::read_to_string(root().join("docs/limits.md")).unwrap().replace(',', ""),
        crate::support::run("unit --help"),
    );
    let limits: Vec<&str> = help.split("--max-").skip(1).collect();
    assert_eq!(limits.len(), 13);
    for limit in limits {
        let (name, default) = (
            limit.split(' ').next().unwrap(),
            limit.split("[default: ").nth(1).unwrap().split(']').next().unwrap(),
        );
        assert!(page.contains(&format!("| `--max-{name}` | {default} |")), "{name}");
    }
}

#[test]
#[ignore = "needs python3 with SymPy and python-flint"]
fn the_python_session_is_true() {
    let page = fs::read_to_string(root().join("docs/evaluators.md")).unwrap();
    let (before, rest) = page.split_once("\n```\n```pycon\n").unwrap();
    let (emit, session) = (before.lines().last().unwrap(), rest.split("```").next().unwrap());
    let script = format!("cat > session.txt && {emit} && python3 -m doctest -v session.txt");
    let report = succeed(shell(&script).current_dir(tempfile::tempdir().unwrap().path()), session);
    assert!(report.contains(&format!("{} passed", session.matches(">>>").count())), "{report}");
}
