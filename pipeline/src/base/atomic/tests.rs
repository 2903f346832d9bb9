use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

use super::*;

fn started(path: &Path, content: &str) -> AtomicFile {
    let mut file = AtomicFile::start(path).unwrap();
    file.write_all(content.as_bytes()).unwrap();
    file
}

fn entries(folder: &Path) -> usize {
    fs::read_dir(folder).unwrap().count()
}

fn mode(path: &Path) -> u32 {
    fs::metadata(path).unwrap().permissions().mode() & 0o777
}

#[test]
fn nothing_is_seen_before_the_commit() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out");
    let first = started(&path, "first");
    assert_eq!(entries(folder.path()), 0);
    first.commit().unwrap();
    drop(started(&path, "abandoned"));
    let second = started(&path, "second");
    assert_eq!((entries(folder.path()), fs::read(&path).unwrap()), (1, b"first".into()));
    second.commit().unwrap();
    assert_eq!((entries(folder.path()), fs::read(&path).unwrap()), (1, b"second".into()));
}

#[test]
fn permissions_are_those_of_a_plain_write_also_where_the_file_is_copied() {
    for copied in [false, true] {
        let folder = tempfile::tempdir().unwrap();
        let [path, plain] = ["out", "plain"].map(|name| folder.path().join(name));
        let write = |content: &str| {
            let mut file = AtomicFile::start(&path).unwrap();
            if copied {
                file.file = tempfile::NamedTempFile::new_in(&folder).unwrap().into_file();
            }
            file.write_all(content.as_bytes()).unwrap();
            file.commit().unwrap();
            assert_eq!(fs::read_to_string(&path).unwrap(), content);
        };
        fs::write(&plain, "").unwrap();
        write("new");
        assert_eq!(mode(&path), mode(&plain));
        fs::set_permissions(&path, Permissions::from_mode(0o640)).unwrap();
        write("replaced");
        assert_eq!((mode(&path), entries(folder.path())), (0o640, 2));
    }
}

#[test]
fn links_are_followed_even_to_a_file_that_is_not_there_yet() {
    let folder = tempfile::tempdir().unwrap();
    let link = folder.path().join("link");
    symlink("real", &link).unwrap();
    for content in ["new", "replaced"] {
        started(&link, content).commit().unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(folder.path().join("real")).unwrap(), content);
    }
}

#[test]
fn a_fifo_is_written_to() {
    let folder = tempfile::tempdir().unwrap();
    let fifo = folder.path().join("fifo");
    assert!(std::process::Command::new("mkfifo").arg(&fifo).status().unwrap().success());
    std::thread::scope(|scope| {
        let reader = scope.spawn(|| fs::read_to_string(&fifo).unwrap());
        started(&fifo, "through").commit().unwrap();
        assert_eq!(reader.join().unwrap(), "through");
    });
    assert!(fs::metadata(&fifo).unwrap().file_type().is_fifo());
}

#[test]
fn impossible_paths_fail_at_the_start() {
    let folder = tempfile::tempdir().unwrap();
    symlink("circle", folder.path().join("circle")).unwrap();
    let cases = [("no/out", "does not exist"), (".", "a folder"), ("new/", "a folder")];
    for (name, why) in cases.into_iter().chain([("circle", "in a circle")]) {
        let message = AtomicFile::start(folder.path().join(name)).unwrap_err().to_string();
        assert!(message.contains(why), "{message}");
    }
}
