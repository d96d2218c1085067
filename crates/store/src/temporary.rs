//! The file that holds a result until it is whole.

use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use crate::interrupt::{self, Delay};
use crate::{folder_of, platform};

pub(crate) fn builder(folder: bool) -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".docarc-").suffix(".part");
    platform::use_ordinary_permissions(&mut builder, folder);
    builder
}

/// A file that is removed when it is dropped, before a signal may end the process.
#[derive(Debug)]
pub(crate) struct Temporary {
    // Fields are dropped in this order.
    file: NamedTempFile,
    delay: Delay,
}

impl Temporary {
    fn create(target: &Path, inherits: bool) -> io::Result<Self> {
        let (folder, delay) = (folder_of(target), Delay::new()?);
        let file = builder(false).tempfile_in(folder).map_err(|error| {
            let reason = if folder.exists() { error.kind().to_string() } else { "it does not exist".to_owned() };
            io::Error::new(error.kind(), format!("cannot write in the folder {}: {reason}", folder.display()))
        })?;
        if inherits {
            // Before any content, so that a private file is never readable under the temporary name.
            platform::inherit_metadata(file.as_file(), target)?;
        }
        Ok(Self { file, delay })
    }

    /// Gives the file back if it cannot have the name.
    pub(crate) fn take_free_name(self, target: &Path) -> Result<(), Self> {
        let Self { file, delay } = self;
        file.persist_noclobber(target).map(drop).map_err(|failure| Self { file: failure.file, delay })
    }

    pub(crate) fn persist(self, target: &Path, replaces: bool) -> io::Result<()> {
        if replaces {
            self.file.as_file().sync_all()?;
            self.file.persist(target)?;
            platform::sync_folder(folder_of(target));
        } else {
            self.file.persist_noclobber(target)?;
        }
        Ok(())
    }
}

/// A temporary file that is made when the first bytes come, so that Ctrl-C need not wait for a writer to think.
pub(crate) struct LateFile<'a> {
    target: &'a Path,
    inherits: bool,
    made: Option<Temporary>,
}

impl<'a> LateFile<'a> {
    /// With `inherits`, it gets the target's owner, permissions and attributes.
    pub(crate) fn beside(target: &'a Path, inherits: bool) -> Self {
        Self { target, inherits, made: None }
    }

    pub(crate) fn finish(self) -> io::Result<Temporary> {
        self.made.map_or_else(|| Temporary::create(self.target, self.inherits), Ok)
    }
}

impl Write for LateFile<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        interrupt::check()?;
        let made = match &mut self.made {
            Some(made) => made,
            none => none.insert(Temporary::create(self.target, self.inherits)?),
        };
        made.file.as_file_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
