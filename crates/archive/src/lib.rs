//! Keyed archives in the layout of Apple's `NSKeyedArchiver`, in binary or XML property lists.
//!
//! # Values by key
//!
//! ```
//! use docarc_archive::{Decoder, Encoder, ErrorKind, Form};
//!
//! let mut encoder = Encoder::new();
//! encoder.put("title", "Minutes")?;
//! encoder.put("tabs", &[36.0, 72.0])?;
//! encoder.put_unless("zoom", &100, &100)?; // A default is left out.
//! let bytes = encoder.finish(Form::Binary)?;
//!
//! let decoder = Decoder::new(&bytes)?;
//! assert_eq!(decoder.get::<&str>("title")?, "Minutes");
//! assert_eq!(decoder.get::<Vec<f64>>("tabs")?, [36.0, 72.0]);
//! assert_eq!(decoder.get::<u32>("zoom").unwrap_err().kind(), ErrorKind::MissingKey);
//! assert_eq!(decoder.get_or("zoom", 100)?, 100);
//! # Ok::<(), docarc_archive::Error>(())
//! ```
//!
//! # serde types
//!
//! ```
//! use docarc_archive::{Form, from_bytes, to_bytes};
//!
//! #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
//! struct Window {
//!     size: (u32, u32),
//!     file: Option<String>,
//! }
//!
//! let window = Window { size: (80, 24), file: None };
//! assert_eq!(from_bytes::<Window>(&to_bytes(&window, Form::Xml)?)?, window);
//! # Ok::<(), docarc_archive::Error>(())
//! ```
//!
//! # Objects with identity
//!
//! Objects that are shared or form cycles implement [`Class`], live in a [`Graph`] and refer to each other by [`Ref`].
//! An object of a class that the [`Registry`] lacks decodes as its nearest registered superclass. Its own class and
//! keys are [`Kept`], and written back.
//!
//! ```
//! use docarc_archive::{Class, Decoder, Encoder, Form, Graph, Object, Ref, Registry, Result};
//!
//! struct View {
//!     next: Option<Ref>,
//! }
//!
//! impl Class for View {
//!     const CLASSES: &[&str] = &["View"];
//!
//!     fn encode(&self, encoder: &mut Encoder) -> Result<()> {
//!         encoder.put("next", &self.next)
//!     }
//!
//!     fn decode(object: &Object) -> Result<Self> {
//!         Ok(Self { next: object.get_or_default("next")? })
//!     }
//! }
//!
//! let mut graph = Graph::new();
//! let first = graph.add(View { next: None });
//! let second = graph.add(View { next: Some(first) });
//! graph.get_mut::<View>(first).unwrap().next = Some(second);
//!
//! let mut encoder = Encoder::with_graph(&graph);
//! encoder.put("root", &first)?;
//! let decoder = Decoder::new(&encoder.finish(Form::Binary)?)?;
//!
//! let first: Ref = decoder.get("root")?;
//! let graph = decoder.into_graph(Registry::new().register::<View>())?;
//! let next = |view| graph.get::<View>(view).unwrap().next.unwrap();
//! assert_eq!(next(next(first)), first);
//! # Ok::<(), docarc_archive::Error>(())
//! ```
//!
//! Types that form plain trees implement [`Encode`] and [`Decode`] instead. [`Item::content`] walks an archive without
//! knowing its classes, and [`plist`] is the layer underneath.

mod archive;
mod date;
mod decoder;
mod encoder;
mod error;
mod graph;
mod item;
mod kept;
mod limits;
pub mod plist;
mod serde;
mod values;

pub use self::date::Date;
pub use self::decoder::{Decoder, Object};
pub use self::encoder::{Encoded, Encoder};
pub use self::error::{Error, ErrorKind, Result};
pub use self::graph::{Class, Graph, Ref, Registry};
pub use self::item::{Content, Item, Items};
pub use self::kept::Kept;
pub use self::limits::Limits;
pub use self::plist::Form;
pub use self::serde::{Serde, from_bytes, to_bytes};
pub use self::values::{Data, Decode, Encode};
