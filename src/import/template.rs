//! Templates: the options for one kind of file, kept under a name.

use super::Options;
use super::columns::named::Named;
use offcut_model::{Fault, Invalid};
use serde_json::{Map, Value, json};

/// These are about one request, and not about a kind of file.
const NOT_IN_A_TEMPLATE: [&str; 2] = ["template", "preview"];
const MOST_BYTES: usize = 16 << 10;

impl Options {
    /// A template's own `name` is no option.
    pub fn of_template(document: &Value) -> Result<Options, Invalid> {
        let not_an_object =
            || Fault::of("wrong_type", "", "a template is an object of options").with("expected", "object");
        let mut fields = document.as_object().ok_or_else(not_an_object)?.clone();
        fields.remove("name");
        if document.to_string().len() > MOST_BYTES {
            let detail = format!("the template is larger than the limit of {MOST_BYTES} bytes");
            return Err(Fault::over_limit("", detail, "bytes", MOST_BYTES).into());
        }
        let fault = |(name, value): (&String, &Value)| {
            let why = match serde_json::from_value::<Options>(json!({name: value})) {
                _ if NOT_IN_A_TEMPLATE.contains(&name.as_str()) => "a template cannot hold this option".into(),
                Ok(alone) => Named::of(&alone).err().filter(|_| name != "columns" && name != "repeat")?.detail,
                Err(error) => error.to_string(),
            };
            Some(super::bad_option(name, why).at(crate::profile::below("", name)))
        };
        let faults: Vec<_> = fields.iter().filter_map(fault).collect();
        if !faults.is_empty() {
            return Err(faults.into());
        }
        let options = Options::of_fields(fields);
        Named::of(&options).map_err(|fault| fault.at("/columns"))?;
        Ok(options)
    }

    /// The options that are set.
    pub fn as_template(&self) -> Map<String, Value> {
        let Value::Object(mut fields) = json!(self) else { unreachable!("a struct is written as an object") };
        fields.retain(|name, value| !value.is_null() && !NOT_IN_A_TEMPLATE.contains(&name.as_str()));
        fields
    }

    /// Each option that is set here replaces the template's.
    pub fn over(&self, template: &Options) -> Options {
        let fields = template.as_template().into_iter().chain(self.as_template()).collect();
        Options { preview: self.preview, ..Options::of_fields(fields) }
    }

    fn of_fields(fields: Map<String, Value>) -> Options {
        serde_json::from_value(fields.into()).expect("each field has been read as an option")
    }
}
