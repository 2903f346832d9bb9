//! `eliminant expand --slurm` on a real Slurm, which the test starts for itself on loopback.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::net::TcpListener;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use std::{env, thread};

use eliminant_tests::{Run, Sandbox, binary};

use super::W5_TABLE;
use super::slurm::{AWKWARD, json};

/// Runs a daemon until its input ends, as it does however the test ends.
const KEEPER: &str = r#""$@" </dev/null & read -r _; kill $!; wait"#;

struct Cluster {
    daemons: Vec<Child>,
    home: Sandbox,
}

impl Cluster {
    fn start() -> Self {
        let mut cluster = Self { daemons: Vec::new(), home: Sandbox::new() };
        let home = cluster.home.path("").canonicalize().unwrap().display().to_string();
        let ask = |line| cluster.run(line).success().trim().to_owned();
        let (host, user) = (ask("hostname -s"), ask("id -un"));
        // The daemons bind to the address of the host's name.
        let listed = cluster.run(&format!("getent -s files ahostsv4 {}", ask("hostname"))).stdout;
        let address = listed.split(' ').next().filter(|address| address.starts_with("127."));
        let address = address.expect("/etc/hosts must give this host's name a loopback address");
        let free = [(); 2].map(|()| TcpListener::bind((address, 0)).unwrap());
        let [controller, node] = free.map(|listener| listener.local_addr().unwrap().port());
        let configuration = format!(
            "ClusterName=test
            SlurmctldHost={host}({address})
            SlurmctldPort={controller}
            SlurmdPort={node}
            CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
            SlurmUser={user}
            SlurmdUser={user}
            AuthInfo=socket={home}/munge.socket
            StateSaveLocation={home}/state
            SlurmdSpoolDir={home}/spool
            SlurmctldPidFile={home}/slurmctld.pid
            SlurmdPidFile={home}/slurmd.pid
            MailProg=/bin/true
            MpiDefault=none
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU_Memory
            DefMemPerCPU=1000
            SchedulerParameters=sched_interval=1,batch_sched_delay=0
            SlurmdParameters=config_overrides
            NodeName={host} NodeAddr={address} CPUs=2 RealMemory=4000
            PartitionName=all Nodes=ALL Default=YES\n"
        );
        cluster.home.write("slurm.conf", configuration);
        fs::set_permissions(&home, fs::Permissions::from_mode(0o755)).unwrap();
        cluster.run("mungekey --create --keyfile=munge.key").success();
        let files =
            ["key", "log", "pid", "seed"].map(|it| format!("--{it}-file={home}/munge.{it}"));
        cluster.keep(&format!("munged -F --socket={home}/munge.socket {}", files.join(" ")));
        cluster.until("munged", || cluster.home.path("munge.socket").exists());
        cluster.keep("slurmctld -D");
        cluster.keep("slurmd -D");
        cluster.until("an idle node", || cluster.run("sinfo -h -o %t").stdout == "idle\n");
        cluster
    }

    /// Every program starts here, so none looks for another cluster.
    fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.env_clear().env("PATH", format!("{}:/usr/sbin", env::var("PATH").unwrap()));
        command.env("SLURM_CONF", self.home.path("slurm.conf")).current_dir(self.home.path(""));
        command
    }

    fn run(&self, line: &str) -> Run {
        let words: Vec<_> = line.split(' ').collect();
        let output = self.command(words[0]).args(&words[1..]).output();
        output.unwrap_or_else(|why| panic!("{line}: {why}; run scripts/install-deps slurm")).into()
    }

    fn keep(&mut self, line: &str) {
        let log = File::options().create(true).append(true).open(self.home.path("log")).unwrap();
        let mut keeper = self.command("sh");
        keeper.args(["-c", KEEPER, "sh"]).args(line.split(' ')).process_group(0);
        keeper.stdin(Stdio::piped()).stdout(log.try_clone().unwrap()).stderr(log);
        self.daemons.push(keeper.spawn().unwrap());
    }

    fn until(&self, what: &str, has_come: impl Fn() -> bool) {
        assert!(comes(has_come), "{what} did not come:\n{}", self.home.read_text("log"));
    }

    fn is_empty(&self) -> bool {
        self.run("squeue -h").stdout.is_empty()
    }

    fn expand(&self, folder: &str, options: &str) -> Command {
        let mut command = self.command(binary("eliminant"));
        command.args(["expand", "w5", "--store", "--json", &format!("--output={folder}")]);
        command.args(options.split(' ')).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }
}

fn comes(has_come: impl Fn() -> bool) -> bool {
    (0..1000).any(|_| {
        thread::sleep(Duration::from_millis(200));
        has_come()
    })
}

impl Drop for Cluster {
    fn drop(&mut self) {
        // A job that is running would outlive the daemons.
        if self.daemons.len() == 3 && self.run("scancel --partition=all").code == Some(0) {
            comes(|| self.is_empty());
        }
        for mut keeper in self.daemons.drain(..).rev() {
            let _ = keeper.wait();
        }
    }
}

#[test]
#[ignore = "slow"]
fn a_real_slurm_finishes_a_folder_after_a_task_was_cancelled() {
    let cluster = Cluster::start();
    let refused =
        Run::of(&mut cluster.expand(AWKWARD, "--slurm 3 -- --partition=none"), b"").failure(2);
    assert!(refused.contains("sbatch refused the job array"), "{refused}");
    assert!(refused.contains("Invalid partition name"), "{refused}");

    // Held, so that the task is cancelled before it can finish.
    let waiting = cluster.expand(AWKWARD, "--slurm 3 --wait -- --hold").spawn().unwrap();
    let jobs = || cluster.run("squeue -h -S i -o %F").stdout;
    cluster.until("both jobs", || jobs().lines().count() == 2);
    let mut numbers: Vec<u64> = jobs().lines().map(|job| job.parse().unwrap()).collect();
    numbers.sort_unstable();
    let (array, gather) = (numbers[0], numbers[1]);
    cluster.run(&format!("scancel {array}_1")).success();
    cluster.run(&format!("scontrol release {gather},{array}_0,{array}_2")).success();
    let error = Run::from(waiting.wait_with_output().unwrap()).failure(2);
    assert!(error.contains(" slices\n  task 1 has left no log\nThe logs are in "), "{error}");
    let log = cluster.home.read_text(&format!("{AWKWARD}/logs/{gather}.log"));
    assert!(log.contains("expand into it again"), "{log}");
    let state = cluster.run(&format!("squeue -h -t all -j {gather} -o %T")).success();
    assert_eq!(state, "FAILED\n");

    let again = "--slurm 3 --wait --threads 2 --max-memory 1G -- --time=10";
    assert_eq!(json(Run::of(&mut cluster.expand(AWKWARD, again), b""))["table_digest"], W5_TABLE);
    cluster.until("an empty queue", || cluster.is_empty());

    // With no backslash in its name, Slurm writes to the same logs as the tasks.
    let queued = json(Run::of(&mut cluster.expand("100%j", "--slurm 2"), b""));
    cluster.until("an empty queue", || cluster.is_empty());
    let logs = fs::read_dir(cluster.home.path("100%j/logs")).unwrap().flatten();
    let logs: BTreeSet<_> = logs.map(|log| log.file_name().into_string().unwrap()).collect();
    let (array, gather) = (&queued["slurm"]["array"], &queued["slurm"]["gather"]);
    let names = [format!("{array}_0.log"), format!("{array}_1.log"), format!("{gather}.log")];
    assert_eq!(logs, names.into());
    assert!(cluster.home.read_text(&format!("100%j/logs/{gather}.log")).contains(W5_TABLE));

    let checked = cluster.home.check(&[&format!("./{AWKWARD}"), "--json"]).json();
    assert_eq!(checked["verdict"], "verified");
    assert_eq!(checked["table_digest"], W5_TABLE);
}
