//! Follows a path to the container that an edit changes, into nested archives if need be.

use docarc_archive::Form;
use docarc_codec::{Error, Result, Source};

use super::editor::Editor;
use super::{Change, Literal};
use crate::graph::{Graph, Id};
use crate::load::DEEPEST_NESTING;
use crate::{Options, Path, archive_limits, from_archive, words};

pub(super) fn apply(
    source: &Source,
    path: &Path,
    change: Change,
    options: &Options,
    nesting: usize,
) -> Result<Vec<u8>> {
    let (list, form) = super::read(source, &options.limits)?;
    let (graph, ids) = Graph::of_plist(&list, options)?;
    if let Change::Append(literal) = change {
        let items = graph.find(path)?;
        if !matches!(graph.value(items), crate::Value::Container(crate::Shape::Array | crate::Shape::Set)) {
            return Err(Error::unsupported(format!("{path} is no array")));
        }
        return apply(source, &Path([&path.0[..], &["+".into()]].concat()), Change::Insert(literal), options, nesting);
    }
    let Target { trail, parent, nested } = locate(&graph, path, !options.raw && nesting < DEEPEST_NESTING)?;
    let depth = trail.len();
    let edit_nested = |bytes: &[u8]| {
        let (outer, rest) = path.0.split_at(depth + 1);
        let rest = Path(rest.strip_prefix(&[words::ARCHIVE.to_owned()]).unwrap_or(rest).to_vec());
        apply(&Source::new("", bytes), &rest, change, options, nesting + 1)
            .map_err(|error| error.at(format!("in the archive at {}", Path(outer.to_vec()))))
    };
    let edited = nested.map(edit_nested).transpose()?.map(|bytes| Literal::data(&bytes));
    let change = edited.as_ref().map_or(change, Change::Set);
    let editor = Editor::new(&graph, &ids, (list, form), options.raw, trail, parent);
    let list = editor.apply(&path.0[depth], change, || graph.no_such_step(parent, path, depth))?;
    list.rewrite(&source.bytes, form, &archive_limits(&options.limits)).map_err(from_archive)
}

struct Target<'a> {
    /// The containers above `parent`, each with the position of the next.
    trail: Vec<(Id, usize)>,
    parent: Id,
    /// The archive that the next step leads to, if the path goes on inside it.
    nested: Option<&'a [u8]>,
}

fn locate<'a>(graph: &'a Graph, path: &Path, opens_data: bool) -> Result<Target<'a>> {
    let whole = || Error::unsupported("the path names the whole archive").with_hint("name a key or an index in it");
    let mut target = Target { trail: Vec::new(), parent: graph.root(), nested: None };
    for (depth, step) in path.0.split_last().ok_or_else(whole)?.1.iter().enumerate() {
        let position =
            graph.position(target.parent, step).ok_or_else(|| graph.no_such_step(target.parent, path, depth))?;
        let child = graph.edges(target.parent)[position].value;
        target.nested = graph.data(child).filter(|bytes| opens_data && Form::detect(bytes).is_some());
        if target.nested.is_some() {
            break;
        }
        target.trail.push((target.parent, position));
        target.parent = child;
    }
    Ok(target)
}
