//! What holds for every command: options, exit statuses, pipes and output files.

use eliminant_tests::Sandbox;

#[test]
fn bad_global_options_are_bad_usage() {
    let sandbox = Sandbox::new();
    for (option, value) in [("--threads", "0"), ("--threads", "5000"), ("--max-memory", "lots")] {
        let message = sandbox.eliminant(&[option, value]).failure(2);
        assert!(message.contains(option) && message.contains(value), "{message}");
    }
}
