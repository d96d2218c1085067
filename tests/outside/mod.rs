//! Checks against other programs. They are ignored by default; `.ci/run` installs the programs and runs them.

mod doc;
mod gnustep;
mod hunspell;
mod japanese;
mod libreoffice;
mod mwaw;
mod open_xml_sdk;
#[cfg(feature = "pdf")]
mod pdf;
mod plistlib;
mod public_corpus;
mod python_docx;
mod replace;
#[cfg(unix)]
mod shell;
#[cfg(all(unix, feature = "editor"))]
mod vim;
