//! The examples in the help of the commands that have none of their own.

use clap::Command;

/// A command shows the lines that use it.
const EXAMPLES: &str = r#"docarc info letter.doc
docarc info --json *.rtf | jq '.[].counts.words'
docarc find -n 'red apples?' letters/
docarc find -il --include '*.docx' budget .
docarc replace 'red apple' 'green pear' letters/
docarc replace --write --backup '(\d+) EUR' '€\1' letters/
docarc text wrap -w 72 --hang memo.txt
docarc text unwrap mail.txt
docarc text prefix '> ' mail.txt
docarc text unprefix '> ' reply.txt
docarc text sort -n -k2 list.rtf -o sorted.rtf
docarc text reverse log.txt
docarc text uniq --count words.txt
docarc text expand table.txt
docarc text unexpand table.txt
docarc text trim --end memo.rtf -o tidy.rtf
docarc text upper sign.rtf -o loud.rtf
docarc text lower sign.rtf -o quiet.rtf
docarc text capitalize titles.txt
docarc text full-width memo.txt
docarc text half-width --only letters,digits report.docx -o tidy.docx
docarc text hiragana memo.txt
docarc text katakana memo.txt
docarc text reading memo.txt
docarc text repair --read-as windows-1252 --written-as utf-8 garbled.txt
docarc text extract 'https?://\S+' report.docx
docarc text unencodable cp932 memo.txt
docarc text codes --in euc-jp memo.txt
docarc text spell --suggest letter.docx
docarc archive get state.plist /root/title
docarc archive set state.plist /root/zoom 150
docarc archive set state.plist /root/recent/+ '{"name": "Notes"}' --type json
docarc archive remove state.plist /root/recent/0 -o trimmed.plist
docarc archive diff old.nib new.nib
docarc archive extract page.webarchive -o parts
docarc archive convert state.plist -t xml -o state.xml
docarc formats
docarc formats --encodings
docarc edit letter.rtf
docarc edit -f txt page.html
docarc recover
docarc recover --in /mnt/old-disk
docarc recover show ID
docarc recover diff ID
docarc recover restore ID -o rescued.docx
docarc recover discard ID"#;

/// Adds examples to a command that is called so, as in `docarc archive`, and to those under it.
pub(crate) fn add(command: Command, called: &str) -> Command {
    let command = command.mut_subcommands(|inner| {
        let called = format!("{called} {}", inner.get_name());
        add(inner, &called)
    });
    let uses_it = |line: &&str| line.strip_prefix(called).is_some_and(|rest| rest.is_empty() || rest.starts_with(' '));
    let lines: Vec<_> = EXAMPLES.lines().filter(uses_it).collect();
    let present = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    if lines.is_empty() || present.contains("Examples:") {
        return command;
    }
    command.after_help(format!("Examples:\n  {}\n\n{present}", lines.join("\n  ")).trim_end().to_owned())
}

#[cfg(test)]
mod tests {
    use clap::{Arg, Command};

    /// Splits a line as a shell would, up to its first pipe or redirection.
    fn words(line: &str) -> Vec<String> {
        let line = line.rfind("| docarc").map_or(line, |at| &line[at + 2..]);
        let unquote = |(number, part): (usize, &str)| match number % 2 {
            0 => part.split_whitespace().map(str::to_owned).collect(),
            _ => vec![part.to_owned()],
        };
        line.split('\'').enumerate().flat_map(unquote).take_while(|word| !["|", ">", "<"].contains(&&**word)).collect()
    }

    fn check(root: &Command, command: &Command) {
        let help = command.clone().render_long_help().to_string();
        let (_, examples) = help.split_once("Examples:\n").unwrap_or_else(|| panic!("no examples in:\n{help}"));
        for line in examples.lines().take_while(|line| !line.is_empty()).filter(|line| line.contains("docarc ")) {
            if !command.get_arguments().all(Arg::is_trailing_var_arg_set) {
                root.clone().try_get_matches_from(words(line)).unwrap_or_else(|error| panic!("{line}: {error}"));
            }
        }
        command.get_subcommands().filter(|inner| inner.get_name() != "help").for_each(|inner| check(root, inner));
    }

    #[test]
    fn every_command_has_examples_that_it_accepts() {
        let root = crate::reference::all_commands();
        check(&root, &root);
    }
}
