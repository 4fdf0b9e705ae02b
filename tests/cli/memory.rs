//! The memory cap holds from reading a file to printing the answer.

use crate::support::{relator, run};

const FREE_GROUP: &str = "group G = < a, b >\n";

fn short_lines(count: usize) -> String {
    format!("{FREE_GROUP}{}", "assert a b = a b\n".repeat(count))
}

/// Each with the code that it gets under 20M. Without a cap they take several times that.
fn greedy_files() -> Vec<(String, &'static str)> {
    let cycles: Vec<_> = (0..19).map(|number| format!("g{number} = (1,1000000)")).collect();
    vec![
        (short_lines(200_000), "too-large"),
        (short_lines(20_000), "too-large"),
        (format!("{FREE_GROUP}eval {}", "a b ".repeat(1_000_000)), "too-large"),
        (format!("{FREE_GROUP}eval {}", "ab".repeat(3_000_000)), "too-large"),
        (format!("algebra A = QQ(q)< x >\neval {}", "qx".repeat(200_000)), "too-large"),
        (format!("group G = < a, b | {} >", "ab=ba,".repeat(100_000)), "too-large"),
        (format!("group G = < {} >", cycles.join(", ")), "too-large"),
        ("group G = < a, b | (a b)^4000000 >".into(), "undecided"),
        (format!("group G = < a, b | {}(a b)^50000 >", "a = ".repeat(200)), "undecided"),
        (format!("group G = < a, b | {} >", "(a b)^200000 ".repeat(40)), "undecided"),
        (format!("{FREE_GROUP}eval (a b)^4000000"), "undecided"),
    ]
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_past_the_cap_is_refused_before_the_memory_is_taken() {
    use std::io::{BufRead, BufReader};
    let folder = tempfile::tempdir().unwrap();
    // The first finding, and the most memory so far. The process then waits for its second file.
    let measure = |text: &str| {
        std::fs::write(folder.path().join("g.pres"), text).unwrap();
        let flags = ["run", "--format=github", "--memory=20M", "--threads=1", "g.pres", "-"];
        let mut child = crate::support::command(&flags).current_dir(&folder).spawn().unwrap();
        let mut finding = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut finding).unwrap();
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
        child.wait().unwrap();
        (finding, peak.trim_end_matches("kB").trim().parse::<usize>().unwrap() >> 10)
    };
    let (_, program) = measure("eval 1");
    for (text, code) in greedy_files() {
        let (finding, megabytes) = measure(&text);
        assert!(finding.contains(&format!("title={code}::")), "{text:.60}: {finding:.200}");
        assert!(finding.contains("20M of memory"), "{finding}");
        assert!(megabytes <= program + 28, "{text:.60}: {megabytes}M, {program}M when idle");
    }
}

#[test]
fn every_command_keeps_the_cap() {
    let lines = short_lines(100_000);
    let script = format!("G := Group< a, b | {}a >;", "a*b*a^2,".repeat(200_000));
    let name = "a".repeat(10_000);
    let long_names = format!("monoid M = < {name}, b | ({name} b)^20000 = b >");
    for (arguments, input) in [
        (&["fmt", "--check", "-"][..], &lines),
        (&["export", "--to", "gap", "-"], &lines),
        (&["draw", "-", "G"], &lines),
        (&["import", "-"], &script),
        (&["export", "--to", "kbmag", "-"], &long_names),
    ] {
        let output = relator(&[arguments, &["--memory", "20M"]].concat(), input);
        assert_eq!((output.status, output.stdout.len()), (1, 0), "{arguments:?}");
        assert!(output.stderr.contains("too large for 20M of memory"), "{:.300}", output.stderr);
    }
}

#[test]
fn fixed_points_take_no_room_in_an_export() {
    let arguments = ["export", "--to", "gap", "--memory", "40M", "-"];
    let output = relator(&arguments, "group G = < t = (1,1000000) >");
    assert!(output.stdout.contains("t := (1,1000000);;"), "{}", output.stderr);
}

#[test]
fn fmt_gives_back_a_text_that_it_has_no_room_for() {
    // Each line would be indented by 600 blanks.
    let deep = format!("eval {}{}{}", "(\n".repeat(150), "a\n".repeat(50_000), ")".repeat(150));
    for text in [short_lines(100_000).replace(" = ", "="), deep] {
        let output = relator(&["fmt", "--memory", "20M", "-"], &text);
        assert!(output.status == 1 && output.stdout == text, "{:.300}", output.stderr);
    }
}

#[test]
fn files_that_fit_one_by_one_are_all_checked() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["a.pres", "b.pres", "c.pres"] {
        std::fs::write(folder.path().join(name), short_lines(10_000)).unwrap();
    }
    let flags = ["check", "--memory", "20M", "--threads", "3", "."];
    let output = crate::support::relator_in(folder.path(), &flags);
    assert_eq!(output.stdout, "Checked 3 files: 30000 claims hold.\n");
}

#[test]
fn a_report_that_fills_the_memory_ends_with_an_error() {
    let report = run(&["--memory", "10M"], "eval 10^4000\n".repeat(10_000));
    assert_eq!((report.codes().last(), report.status), (Some(&"too-large"), 1));
}

#[cfg(target_os = "linux")]
#[test]
fn a_lower_limit_of_the_system_is_no_abort() {
    use crate::support::{command_after, finish};
    for (limit, text, status) in [
        ("-v 2000000", "group G = < a, b | (a b)^9999999 >\nassert size(G) = 1".into(), 3),
        ("-d 500000", "group G = < a, b | (a b)^9999999 >".into(), 3),
        ("-v 500000", short_lines(1_000_000), 1),
    ] {
        let mut command = command_after(&format!("ulimit {limit}"), &["check", "-"]);
        let output = finish(&mut command, text);
        assert_eq!(output.status, status, "{limit}: {:.300}", output.stdout);
        assert!(output.stdout.contains("try a larger `ulimit`"), "{:.300}", output.stdout);
    }
}

/// A file of 64 MiB has to fit 4G, so these get 64 bytes of memory for each of their own. They are
/// just long enough to be kept as a large file is.
#[test]
fn large_files_fit_in_proportion() {
    const BYTES: usize = 17 << 18;
    let repeated = |part: &str| part.repeat(BYTES / part.len());
    let generators: Vec<_> = (100..1000).map(|number| format!("x{number}")).collect();
    for text in [
        format!("{FREE_GROUP}{}", repeated("eval a\n")),
        format!("{FREE_GROUP}let w = {}", repeated("a b ")),
        format!("monoid M = < {} |\n{}>", generators.join(", "), repeated("x123 x456 = x789,\n")),
    ] {
        let text = format!("{text}\ngroup Z = < c, d | c^5, d >\nassert c^2 c C^-3 d = c");
        let output = relator(&["check", "--memory", &(64 * BYTES).to_string(), "-"], &text);
        assert_eq!(output.stdout, "Checked 1 file: 1 claim holds.\n", "{text:.40}");
    }
}
