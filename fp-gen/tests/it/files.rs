//! `-o` keeps what a shell's redirection would keep.

use crate::support::{refusal, run, shell, succeed};
use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;

const WRITE: &str = "fp-gen unit 61 --format csv --columns x";
const ROWS: &str = "x\n29718\n";
const NOBODY: u32 = 65534;

/// The output of `script`, run in an empty folder by a user whom permissions bind.
fn unprivileged(script: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let mut command = shell(&format!("exec 2>&1; mkdir work; cd work; {script}; chmod -R u+w ."));
    if folder.path().metadata().unwrap().uid() == 0 {
        // That user may be unable to reach the build folder.
        let copy = format!("cp \"$(command -v fp-gen)\" {:?}", folder.path());
        succeed(&mut shell(&copy), "");
        chown(&folder, Some(NOBODY), Some(NOBODY)).unwrap();
        let path = format!("{}:/usr/bin:/bin", folder.path().display());
        command.uid(NOBODY).gid(NOBODY).env("PATH", path).env("TMPDIR", folder.path());
    }
    succeed(command.current_dir(&folder), "")
}

#[test]
fn files_are_replaced_whole_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let (path, files) = (folder.path().join("out"), || fs::read_dir(&folder).unwrap().count());
    assert!(refusal(&format!("emit c --period 3 --check -o {path:?}"), 1).contains("stale"));
    assert_eq!(files(), 0);

    run(&format!("emit c --period 3 -o {path:?}"));
    let written = fs::read_to_string(&path).unwrap();
    assert_eq!(written, run("emit c --period 3"));
    run(&format!("emit c --period 3 --check -o {path:?}"));
    for failing in [
        "emit c --period 4 --check",
        "emit c --quotients 1,1",
        "unit 49",
        "show --period 30 --expand",
    ] {
        refusal(&format!("{failing} -o {path:?}"), 1);
        assert_eq!(
            (fs::read_to_string(&path).unwrap(), files()),
            (written.clone(), 1),
            "{failing}"
        );
    }

    refusal(&format!("classify 2 4 --format csv --columns d -o {path:?}"), 1);
    assert_eq!(fs::read_to_string(&path).unwrap(), written);
    assert_eq!(fs::read_to_string(folder.path().join("out.partial")).unwrap(), "d\n2\n");
    assert!(
        refusal(&format!("list --period 3 -o {:?}", folder.path().join("no/folder")), 1)
            .contains("cannot write")
    );
}

#[test]
fn an_open_descriptor_is_written_where_it_stands() {
    for script in [
        format!("echo kept > log; {WRITE} -o /dev/stdout >> log; echo after >> log"),
        format!("echo kept > log; {WRITE} -o /dev/fd/3 3>> log; echo after >> log"),
        format!("ln -s /dev/stderr link; (echo kept; {WRITE} -o link; echo after) > log 2>&1"),
    ] {
        assert_eq!(unprivileged(&(script + "; cat log")), format!("kept\n{ROWS}after\n"));
    }
}

#[test]
fn links_still_lead_to_the_new_contents() {
    for script in [
        format!("mkdir a; ln -s ../file a/link; {WRITE} -o a/link; test -L a/link && cat file"),
        format!("echo old > file; ln -s file link; {WRITE} -o link; test -L link && cat file"),
        format!("seq 1000 > file; ln file twin; {WRITE} -o twin; cat file"),
        format!("echo > file; ln file twin; {WRITE} -o twin; cat file"),
    ] {
        assert_eq!(unprivileged(&script), ROWS, "{script}");
    }
}

#[test]
fn permissions_decide_as_for_a_redirection() {
    let refused = unprivileged(&format!("echo kept > f; chmod 444 f; {WRITE} -o f; cat f; ls -A"));
    assert!(refused.starts_with("error: cannot write f: Permission denied"), "{refused}");
    assert!(refused.ends_with("kept\nf\n"), "{refused}");

    assert_eq!(unprivileged(&format!("echo old > f; chmod 555 .; {WRITE} -o f; cat f")), ROWS);
    let refused = unprivileged(&format!("mkdir shut; chmod 555 shut; {WRITE} -o shut/f"));
    assert!(refused.contains("the folder shut: Permission denied"), "{refused}");

    let failed = unprivileged(
        "echo kept > f; chmod 555 .; fp-gen classify 2 4 --format csv --columns d -o f 2>&1 \
         | sed -n 's/.*rows so far are in //p' | xargs cat f",
    );
    assert_eq!(failed, "kept\nd\n2\n");
}

#[test]
fn the_owner_and_the_mode_are_kept() {
    let file = tempfile::NamedTempFile::new().unwrap();
    // Only root can give a file away. For anyone else the owner to keep is themselves.
    if file.path().metadata().unwrap().uid() == 0 {
        chown(&file, Some(NOBODY), Some(NOBODY)).unwrap();
    }
    fs::set_permissions(&file, PermissionsExt::from_mode(0o640)).unwrap();
    let identity = || file.path().metadata().map(|m| (m.uid(), m.gid(), m.mode())).unwrap();
    let before = identity();
    succeed(&mut shell(&format!("{WRITE} -o {:?}", file.path())), "");
    assert_eq!((identity(), fs::read_to_string(&file).unwrap()), (before, ROWS.into()));
}

#[test]
fn a_write_that_fails_names_the_cause_and_leaves_nothing() {
    let failed =
        unprivileged("echo kept > f; ulimit -f 1; fp-gen list --period 21 -o f; cat f; ls -A");
    assert!(failed.contains("File too large") && failed.ends_with("kept\nf\n"), "{failed}");
}
