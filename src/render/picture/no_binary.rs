//! What stands for PDF and PNG in a build without them.

const LEFT_OUT: &str = if cfg!(feature = "web") {
    "on this page, PNG is under Download, and there is no PDF"
} else {
    "this narrows was built without the feature pdf-png; SVG needs none"
};

pub fn pdf(_svg: &str) -> Result<Vec<u8>, String> {
    Err(LEFT_OUT.to_owned())
}

pub fn png(_svg: &str, _is_fitted: bool) -> Result<Vec<u8>, String> {
    Err(LEFT_OUT.to_owned())
}

pub fn is_export(_bytes: &[u8]) -> bool {
    false
}
