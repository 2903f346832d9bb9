//! The job scripts. Whatever a word holds, it stays one word of text.

use std::ffi::OsStr;
use std::path::Path;

use crate::base::Setting;

/// The line with which a task that has done its shard ends its log.
pub(super) const DONE: &str = "this shard is done";

/// A line break is never written as it is: `sbatch` would read directives in the next line.
const OPENING: &str = r#"#!/bin/sh
lf='
'
cr=$(printf '\r')
job=${SLURM_ARRAY_TASK_ID:+${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID}
job=${job:-$SLURM_JOB_ID}
cpus=${SLURM_CPUS_ON_NODE:-1}
megabytes=${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * cpus))}
bound=
[ "$megabytes" -eq 0 ] || bound=$((megabytes * 9 / 10))M
"#;

/// A script that ends in a command line of `eliminant`.
#[derive(Clone)]
pub(super) struct Script {
    text: Vec<u8>,
    spelling: fn(Setting) -> String,
}

impl Script {
    pub fn new(logs: &Path, program: &Path, spelling: fn(Setting) -> String) -> Self {
        let mut script = Self { text: OPENING.into(), spelling };
        // Mostly this is where Slurm's own words go too, but it cannot name a log in every folder.
        script.code("exec >>");
        script.quote(logs.as_os_str());
        script.code("/\"$job.log\" 2>&1\n");
        script.quote(program.as_os_str());
        script
    }

    pub fn push(&mut self, word: impl AsRef<OsStr>) {
        self.code(" ");
        self.quote(word.as_ref());
    }

    pub fn switch(&mut self, setting: Setting) {
        self.push((self.spelling)(setting));
    }

    pub fn set(&mut self, setting: Setting, value: impl AsRef<OsStr>) {
        self.switch(setting);
        self.push(value);
    }

    /// What is not given follows the allocation: not every cluster confines a task to it.
    pub fn limit(&mut self, threads: Option<usize>, max_memory: Option<u64>) {
        self.switch(Setting::Threads);
        self.code(&threads.map_or(" \"$cpus\"".into(), |threads| format!(" {threads}")));
        if let Some(bytes) = max_memory {
            return self.set(Setting::MaxMemory, bytes.to_string());
        }
        self.code(" ${bound:+");
        self.quote((self.spelling)(Setting::MaxMemory).as_ref());
        self.code(" \"$bound\"}");
    }

    /// The script of a task in an array of so many.
    pub fn shard(&self, count: u64) -> Vec<u8> {
        let mut script = self.clone();
        script.switch(Setting::Shard);
        script.code(&format!(" \"$SLURM_ARRAY_TASK_ID/{count}\" && echo '{DONE}'\n"));
        script.text
    }

    pub fn gather(mut self) -> Vec<u8> {
        self.switch(Setting::Gather);
        self.code("\n");
        self.text
    }

    fn code(&mut self, code: &str) {
        self.text.extend_from_slice(code.as_bytes());
    }

    fn quote(&mut self, word: &OsStr) {
        self.code("'");
        for &byte in word.as_encoded_bytes() {
            match byte {
                b'\'' => self.code(r"'\''"),
                b'\n' => self.code(r#"'"$lf"'"#),
                b'\r' => self.code(r#"'"$cr"'"#),
                _ => self.text.push(byte),
            }
        }
        self.code("'");
    }
}
