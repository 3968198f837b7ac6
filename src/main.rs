// Each picture takes and frees a few megabytes. The system's allocator gives them back to the
// kernel every time, and faulting them in again took a third of a thumbnail's time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    tidy_up_when_interrupted();
    cultivar::run(std::env::args_os())
}

/// Removes half-written files, and then ends as the signal would have ended it.
#[cfg(unix)]
fn tidy_up_when_interrupted() {
    use signal_hook::{consts, iterator::Signals, low_level::emulate_default_handler};
    use std::io::IsTerminal;
    // Under `nohup`, which takes the terminal away, a hang-up has to stay ignored.
    let hang_up = std::io::stderr().is_terminal().then_some(consts::SIGHUP);
    if let Ok(mut signals) =
        Signals::new([consts::SIGINT, consts::SIGTERM].into_iter().chain(hang_up))
    {
        std::thread::spawn(move || {
            for signal in &mut signals {
                cultivar_population::abandon_writes(|| _ = emulate_default_handler(signal));
            }
        });
    }
}

#[cfg(not(unix))]
fn tidy_up_when_interrupted() {
    let _ = ctrlc::set_handler(|| cultivar_population::abandon_writes(|| std::process::exit(130)));
}
