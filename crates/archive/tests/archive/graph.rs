use std::collections::BTreeMap;

use docarc_archive::{Class, Decoder, Encoder, ErrorKind, Form, Graph, Object, Ref, Registry, Result};

use crate::{FORMS, archive, class, object, uid};

#[derive(Default)]
struct View {
    title: String,
    links: Vec<Ref>,
    transient: bool,
}

impl Class for View {
    const CLASSES: &[&str] = &["View"];

    fn encode(&self, encoder: &mut Encoder) -> Result<()> {
        encoder.put_unless("title", self.title.as_str(), "")?;
        encoder.put_unless("links", self.links.as_slice(), &[])
    }

    fn decode(object: &Object) -> Result<Self> {
        Ok(Self { title: object.get_or_default("title")?, links: object.get_or_default("links")?, transient: false })
    }

    fn is_archived(&self) -> bool {
        !self.transient
    }
}

struct Slider {
    view: View,
    steps: u32,
    target: Option<Ref>,
}

impl Class for Slider {
    const CLASSES: &[&str] = &["Slider", "Control", "View"];

    fn encode(&self, encoder: &mut Encoder) -> Result<()> {
        self.view.encode(encoder)?;
        encoder.put("steps", &self.steps)?;
        encoder.put("target", &self.target)
    }

    fn decode(object: &Object) -> Result<Self> {
        Ok(Self { view: View::decode(object)?, steps: object.get("steps")?, target: object.get_or_default("target")? })
    }
}

fn view(title: &str, links: &[Ref]) -> View {
    View { title: title.into(), links: links.into(), transient: false }
}

fn save(graph: &Graph, root: Ref, form: Form) -> Vec<u8> {
    let mut encoder = Encoder::with_graph(graph);
    encoder.put("root", &root).unwrap();
    encoder.finish(form).unwrap()
}

fn load(bytes: &[u8], registry: &Registry) -> (Graph, Ref) {
    let decoder = Decoder::new(bytes).unwrap();
    let root = decoder.get("root").unwrap();
    (decoder.into_graph(registry).unwrap(), root)
}

#[test]
fn shared_objects_and_cycles_keep_their_identity() {
    let mut graph = Graph::new();
    let (shared, twin) = (graph.add(view("same", &[])), graph.add(view("same", &[])));
    let root = graph.add(view("root", &[shared, twin, shared]));
    graph.get_mut::<View>(shared).unwrap().links.push(root);
    for form in FORMS {
        let (graph, root) = load(&save(&graph, root, form), Registry::new().register::<View>());
        let links = &graph.get::<View>(root).unwrap().links;
        assert!(links[0] == links[2] && links[0] != links[1]);
        assert_eq!(graph.get::<View>(links[0]).unwrap().links, [root]);
        assert_eq!(graph.refs().len(), 3);
    }
}

#[test]
fn an_unregistered_subclass_is_edited_as_its_superclass_and_written_back_whole() {
    let mut graph = Graph::new();
    let window = graph.add(view("window", &[]));
    let slider = graph.add(Slider { view: view("volume", &[]), steps: 11, target: Some(window) });
    graph.get_mut::<View>(window).unwrap().links.push(slider);

    let (mut graph, window) = load(&save(&graph, window, Form::Binary), Registry::new().register::<View>());
    let slider = graph.get::<View>(window).unwrap().links[0];
    assert_eq!(graph.class(slider), Some("Slider"));
    assert_eq!(graph.kept(slider).unwrap().get("steps"), Ok(11));
    graph.get_mut::<View>(slider).unwrap().title = "balance".into();

    let (graph, window) =
        load(&save(&graph, window, Form::Xml), Registry::new().register::<View>().register::<Slider>());
    let slider = graph.get::<Slider>(graph.get::<View>(window).unwrap().links[0]).unwrap();
    assert_eq!((slider.view.title.as_str(), slider.steps, slider.target), ("balance", 11, Some(window)));
}

#[test]
fn objects_of_wholly_unknown_classes_survive() {
    let bytes = archive(&[
        object(2, &[("child", &uid(3)), ("$0", "<array><real>1.5</real></array>")]),
        class(&["Trunk", "NSObject"]),
        object(2, &[("parent", &uid(1))]),
    ]);
    let (graph, root) = load(&bytes, &Registry::new());
    let saved = save(&graph, root, Form::Binary);
    let (again, same_root) = load(&saved, &Registry::new());
    assert_eq!(again.class(same_root), Some("Trunk"));
    assert_eq!(again.kept(same_root), graph.kept(root));
    assert_eq!(again.kept(same_root).unwrap().get("$0"), Ok(vec![1.5]));
    assert_eq!(save(&again, same_root, Form::Binary), saved);
}

#[test]
fn an_object_that_opts_out_is_left_out() {
    let mut graph = Graph::new();
    let tooltip = graph.add(View { transient: true, ..view("tooltip", &[]) });
    let label = graph.add(view("label", &[]));
    let root = graph.add(Slider { view: view("", &[tooltip, label]), steps: 1, target: Some(tooltip) });
    let (graph, root) =
        load(&save(&graph, root, Form::Binary), Registry::new().register::<View>().register::<Slider>());
    let slider = graph.get::<Slider>(root).unwrap();
    assert_eq!((slider.view.links.len(), slider.target, graph.refs().len()), (1, None, 2));
}

#[test]
fn custom_data_travels_with_its_object() {
    let data = BTreeMap::from([("owner".to_owned(), "designer".to_owned())]);
    let mut graph = Graph::new();
    let plain = graph.add(View::default());
    let root = graph.add(view("", &[plain]));
    graph.set_custom_data(root, &data).unwrap();
    let (graph, root) = load(&save(&graph, root, Form::Xml), Registry::new().register::<View>());
    assert_eq!(graph.custom_data(root), Ok(Some(data)));
    assert_eq!(graph.custom_data::<String>(graph.get::<View>(root).unwrap().links[0]), Ok(None));
    assert!(graph.kept(root).unwrap().is_empty());
}

#[test]
fn a_long_chain_needs_no_stack() {
    let mut graph = Graph::new();
    let first = graph.add(View::default());
    let last = (1..15_000).fold(first, |previous, _| graph.add(view("", &[previous])));
    let bytes = save(&graph, last, Form::Binary);
    assert_eq!(load(&bytes, Registry::new().register::<View>()).0.refs().len(), 15_000);

    let (unknown, root) = load(&bytes, &Registry::new());
    assert_eq!(load(&save(&unknown, root, Form::Binary), Registry::new().register::<View>()).0.refs().len(), 15_000);
}

#[test]
fn a_ref_needs_its_graph() {
    let object = Graph::new().add(View::default());
    assert_eq!(Encoder::new().put("root", &object).unwrap_err().kind(), ErrorKind::Invalid);
}
