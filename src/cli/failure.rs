//! How a command ends, and what it says on standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use crate::Error;

/// The result of a command.
pub type Outcome<T = ()> = Result<T, Failure>;

/// Why a command did not end with status 0 and all of its output.
#[derive(Debug)]
pub enum Failure {
    /// `validate` found a difference, and its report says which. Status 1.
    Difference,
    /// Bad input. Status 2.
    Input(String),
    /// The accuracy asked for was not reached. Status 3.
    Accuracy(String),
    /// The reader of standard output has gone, as `head` does. Status 0, and no message.
    ClosedPipe,
}

impl Failure {
    /// Says where it happened: `place: message`.
    pub fn at(self, place: impl Display) -> Self {
        match self {
            Self::Input(message) => Self::Input(format!("{place}: {message}")),
            Self::Accuracy(message) => Self::Accuracy(format!("{place}: {message}")),
            other => other,
        }
    }

    pub(super) fn exit(self) -> ExitCode {
        if let Self::Input(message) | Self::Accuracy(message) = &self {
            say("error", message);
        }
        ExitCode::from(match self {
            Self::ClosedPipe => 0,
            Self::Difference => 1,
            Self::Input(_) => 2,
            Self::Accuracy(_) => 3,
        })
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Accuracy(_) => Self::Accuracy(error.to_string()),
            _ => Self::Input(error.to_string()),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Input(error.to_string()),
        }
    }
}

/// Tells the user something worth knowing.
pub fn note(message: impl Display) {
    say("note", message);
}

/// Tells the user that the result may not be what they meant.
pub fn warn(message: impl Display) {
    say("warning", message);
}

fn say(kind: &str, message: impl Display) {
    // Messages quote files, which must not be able to send codes to the terminal.
    let message = message.to_string().replace(|c: char| c.is_control() && c != '\n', " ");
    // There is nowhere left to report a failure to write here.
    let _ = io::stderr().write_all(format!("{kind}: {message}\n").as_bytes());
}
