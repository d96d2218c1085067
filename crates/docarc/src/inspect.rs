//! Shows what is inside keyed archives, typedstreams, nibs, property lists, resource forks and packages.
//!
//! ```
//! use docarc::Source;
//! use docarc::inspect::{InspectOptions, Inspection};
//!
//! let source = Source::new("Info.plist", "{ sizes = (small, large); }");
//! let mut options = InspectOptions::default();
//! options.path = "/sizes".into();
//! let inspection = Inspection::read(&source, &options)?;
//! assert_eq!(inspection.tree(false)?, "array [2]\n├ 0: \"small\"\n└ 1: \"large\"\n");
//! # Ok::<(), docarc::Error>(())
//! ```

use docarc_codec::{Limits, ReadOptions, Report, Result, Source, WriteOptions};
pub use docarc_inspect::Damage;
use docarc_inspect::{Graph, Id, Options, Path, View};

use crate::Registry;

/// What to show of an archive.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct InspectOptions {
    /// The value to start at, such as `/root/items/0`. Empty for the top.
    pub path: String,
    /// How many levels to show.
    pub depth: Option<usize>,
    /// Shows the table as it is stored: no reference is followed, nothing is folded, and no data is opened.
    pub raw: bool,
    /// Bounds on what the input may cost.
    pub limits: Limits,
}

/// An archive that has been read without its classes.
#[derive(Clone, Debug)]
pub struct Inspection {
    graph: Graph,
    name: String,
    options: InspectOptions,
    warning: Option<String>,
}

impl Inspection {
    /// Reads what can be read. See [`damage`](Self::damage) for the rest.
    pub fn read(source: &Source, options: &InspectOptions) -> Result<Self> {
        let graph = Graph::read(source, &Options { raw: options.raw, limits: options.limits })?;
        let warning = docarc_inspect::encoding_warning(source);
        Ok(Self { graph, name: source.name.clone(), options: options.clone(), warning })
    }

    /// What to tell the user if the text's encoding had to be guessed.
    pub fn warning(&self) -> Option<&str> {
        self.warning.as_deref()
    }

    /// The first places where the archive is damaged.
    pub fn damage(&self) -> &[Damage] {
        self.graph.damage()
    }

    /// A tree for people, with a terminal's colour codes if asked. Its layout may change between releases.
    pub fn tree(&self, colored: bool) -> Result<String> {
        self.view()?.tree(colored)
    }

    /// The JSON form of `docarc inspect --json`.
    pub fn json(&self) -> Result<String> {
        self.view()?.json()
    }

    /// One self-contained page with the tree, a search and previews.
    pub fn html(&self) -> Result<String> {
        let (registry, spent) = (Registry::new(), std::cell::Cell::new(0));
        // Many texts can share one long string, so previews stop once they far outweigh the archive.
        let preview = |id| {
            let wanted = spent.get() <= self.graph.weight() * 4 + (4 << 20) && docarc_cocoa::is_text(&self.graph, id);
            let html = wanted.then(|| self.preview(&registry, id)).flatten()?;
            spent.set(spent.get() + html.len());
            Some(html)
        };
        self.view()?.html(if self.name.is_empty() { "Archive" } else { &self.name }, &preview)
    }

    /// The paths of the keys, classes and values that hold a text, in any case: a line for each, or JSON.
    pub fn search(&self, text: &str, as_json: bool) -> Result<String> {
        self.view()?.search(text, as_json)
    }

    /// How many values each class has and how many bytes they hold: a table, or JSON.
    pub fn statistics(&self, as_json: bool) -> Result<String> {
        Ok(self.view()?.statistics(as_json))
    }

    fn view(&self) -> Result<View<'_>> {
        View::new(&self.graph, &Path::parse(&self.options.path), self.options.depth)
    }

    fn preview(&self, registry: &Registry, id: Id) -> Option<String> {
        let mut options = ReadOptions::default();
        options.limits = self.options.limits;
        let document = docarc_cocoa::read_texts(&self.graph, &[id], &options, &mut Report::new()).ok();
        let (html, _) = registry
            .write(&document.filter(|document| !document.body.is_empty())?, "html", &WriteOptions::default())
            .ok()?;
        String::from_utf8(html).ok()
    }
}
