//! The properties that HTML and Markdown store as text under the same names.

use docarc_model::Properties;

macro_rules! texts {
    ($($field:ident),*) => {
        /// Each with its name, in the order in which they are written.
        pub fn texts(properties: &Properties) -> impl Iterator<Item = (&str, &String)> {
            [$((stringify!($field), &properties.$field)),*].into_iter()
        }

        /// The one with this name.
        pub fn text_mut<'a>(properties: &'a mut Properties, name: &str) -> Option<&'a mut String> {
            match name {
                $(stringify!($field) => Some(&mut properties.$field),)*
                _ => None,
            }
        }
    };
}

texts!(author, editor, manager, company, copyright, subject, category);
