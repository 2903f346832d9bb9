//! What a user meets after installing: help, completions, versions and the choice of CAS.

use eliminant_tests::{Run, Sandbox};

#[test]
fn every_help_page_has_an_example() {
    let sandbox = Sandbox::new();
    let help = sandbox.eliminant(&["--help"]).success();
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next());
    let commands: Vec<_> = names.filter(|name| *name != "help").collect();
    assert!(commands.contains(&"compute"), "{help}");
    let shows = |help: &str, call: &str| {
        let examples = help.split_once("Example").map_or("", |(_, examples)| examples);
        assert!(examples.contains(call), "no example of `{call}` in:\n{help}");
    };
    for command in commands {
        let help = sandbox.eliminant(&[command, "--help"]).success();
        shows(&help, &format!("eliminant {command} "));
    }
    shows(&sandbox.check(&["--help"]).success(), "eliminant-check ");
}

#[test]
fn every_shell_has_completions() {
    let sandbox = Sandbox::new();
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = sandbox.eliminant(&["completions", shell]).success();
        assert!(script.contains("compute") && script.contains("max-memory"), "{script}");
        assert_eq!(sandbox.eliminant(&["completions", shell, "--json"]).json()["script"], script);
    }
    assert!(sandbox.eliminant(&["completions", "csh"]).failure(2).contains("bash"));
    let mut command = sandbox.command("eliminant", &["completions", "bash"]);
    Run::of(command.stdout(std::io::pipe().unwrap().1), b"").success();
}

#[cfg(target_os = "linux")]
#[test]
fn bash_completes_commands_options_and_values() {
    let sandbox = Sandbox::new();
    sandbox.write("script", sandbox.eliminant(&["completions", "bash"]).success());
    let complete = r#"source "$0"; COMP_WORDS=(eliminant "$@"); COMP_CWORD=$#
        _eliminant eliminant "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[*]}""#;
    for (words, expected) in [
        (&["compu"][..], "compute\n"),
        (&["compute", "w5", "--met"], "--method\n"),
        (&["compute", "w5", "--method", "t"], "tuned\n"),
        (&["compute", "--cas", ""], "flint symbolica\n"),
    ] {
        let mut bash = std::process::Command::new("bash");
        bash.args(["-c", complete]).arg(sandbox.path("script")).args(words);
        assert_eq!(Run::from(bash.output().unwrap()).success(), expected);
    }
}

#[test]
fn the_version_names_the_cas() {
    let sandbox = Sandbox::new();
    let versions = sandbox.eliminant(&["version", "--json"]).json();
    let cas = versions["cas"].as_str().unwrap();
    assert!(cas.starts_with("FLINT "), "{cas}");
    assert_eq!(versions["version"], env!("CARGO_PKG_VERSION"));
    let program = sandbox.eliminant(&["--version"]).success();
    assert_eq!(sandbox.eliminant(&["version"]).success(), format!("{program}{cas}\n"));
}

#[test]
fn flint_is_the_default_cas() {
    let sandbox = Sandbox::new();
    let chosen = sandbox.eliminant(&["--cas", "FLINT", "version"]).success();
    assert_eq!(chosen, sandbox.eliminant(&["version"]).success());
    assert!(sandbox.eliminant(&["version", "--cas", "maple"]).failure(2).contains("flint"));
}

#[test]
fn symbolica_is_refused_without_its_feature_or_its_key() {
    let sandbox = Sandbox::new();
    let mut command =
        sandbox.command("eliminant", &["compute", "w4", "--cas", "symbolica", "-o", "w4.cert"]);
    let message = Run::of(command.env_remove("SYMBOLICA_LICENSE"), b"").failure(2);
    let advice = ["--features symbolica", "SYMBOLICA_LICENSE is not set"];
    assert!(advice.iter().any(|advice| message.contains(advice)), "{message}");
    assert!(sandbox.files().is_empty());
}
