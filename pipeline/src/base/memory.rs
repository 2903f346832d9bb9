//! How much memory a computation may use.

use std::fs::read_to_string;
use std::path::Path;

/// What is assumed free on a system that does not say.
const UNKNOWN: u64 = 4 << 30;

/// The default bound on a computation, in bytes: nine tenths of what is free for this process,
/// within the limits of its control groups and of `ulimit -v` and `ulimit -d`.
pub fn available_memory() -> u64 {
    let read = |path: &Path| read_to_string(path).ok();
    free_memory(&read).or_else(half_of_installed).unwrap_or(UNKNOWN) / 10 * 9
}

type Reader<'a> = &'a dyn Fn(&Path) -> Option<String>;

/// The least room that Linux reports anywhere.
fn free_memory(read: Reader) -> Option<u64> {
    let file = |path: &str| read(Path::new(path)).unwrap_or_default();
    let kibibytes = |text: &str, key| Some(field(text, key)?.saturating_mul(1024));
    let system = kibibytes(&file("/proc/meminfo"), "MemAvailable:");
    let limits = file("/proc/self/limits");
    let process =
        [("Max address space", "VmSize:"), ("Max data size", "VmData:")].map(|(limit, used)| {
            let limit = field(&limits, limit)?;
            Some(limit.saturating_sub(kibibytes(&file("/proc/self/status"), used).unwrap_or(0)))
        });
    let groups = file("/proc/self/cgroup");
    let groups = groups.lines().map(|line| room_in_group(line, read));
    groups.chain(process).chain([system]).flatten().min()
}

/// The least room in a control group (a line of `/proc/self/cgroup`) and those above it.
fn room_in_group(line: &str, read: Reader) -> Option<u64> {
    let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
    let (root, [limit, used, cache]) = if controllers.is_empty() {
        ("/sys/fs/cgroup", ["memory.max", "memory.current", "inactive_file "])
    } else if controllers.split(',').any(|controller| controller == "memory") {
        let names = ["memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file "];
        ("/sys/fs/cgroup/memory", names)
    } else {
        return None;
    };
    let room = |group: &Path| {
        let folder = Path::new(root).join(group);
        let number = |file, key| field(&read(&folder.join(file))?, key);
        let limit = number(limit, "")?;
        // The kernel gives up idle file cache before it runs out.
        let cache = number("memory.stat", cache).unwrap_or(0);
        Some(limit.saturating_sub(number(used, "").unwrap_or(0).saturating_sub(cache)))
    };
    Path::new(group.trim_start_matches('/')).ancestors().filter_map(room).min()
}

/// The number after `key` on the first line that starts with it.
fn field(text: &str, key: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

/// macOS keeps its memory full of cache, so what it calls free says little.
fn half_of_installed() -> Option<u64> {
    if !cfg!(target_os = "macos") {
        return None;
    }
    let sysctl = std::process::Command::new("/usr/sbin/sysctl").args(["-n", "hw.memsize"]).output();
    Some(field(str::from_utf8(&sysctl.ok()?.stdout).ok()?, "")? / 2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_limit_wins() {
        let mut files = Vec::new();
        let mut free_with = |more: &[(&'static str, &'static str)]| {
            files.extend_from_slice(more);
            free_memory(&|path| {
                let found = files.iter().rev().find(|(name, _)| Path::new(name) == path);
                found.map(|(_, content)| content.to_string())
            })
        };
        assert_eq!(free_with(&[]), None);
        let system = ("/proc/meminfo", "MemTotal: 9000 kB\nMemAvailable: 1000 kB\n");
        let unlimited = ("/proc/self/limits", "Max address space  unlimited  unlimited  bytes\n");
        assert_eq!(free_with(&[system, unlimited]), Some(1_024_000));
        let parent_group = [
            ("/proc/self/cgroup", "0::/a/b\n"),
            ("/sys/fs/cgroup/a/b/memory.max", "max\n"),
            ("/sys/fs/cgroup/a/memory.max", "900000\n"),
            ("/sys/fs/cgroup/a/memory.current", "300000\n"),
            ("/sys/fs/cgroup/a/memory.stat", "anon 5\ninactive_file 100000\n"),
        ];
        assert_eq!(free_with(&parent_group), Some(700_000));
        let version_1 = [
            ("/proc/self/cgroup", "4:memory:/outside/the/container\n"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "600000\n"),
        ];
        assert_eq!(free_with(&version_1), Some(600_000));
        let ulimit = [
            ("/proc/self/limits", "Max address space  502400  unlimited  bytes\n"),
            ("/proc/self/status", "VmSize:\t 100 kB\n"),
        ];
        assert_eq!(free_with(&ulimit), Some(400_000));
    }
}
