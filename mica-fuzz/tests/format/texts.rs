//! A signature that both returns and takes texts. Nothing here may change, since `golden/v2/texts/` is stored
//! against it.

#[mica_fuzz::signature]
#[allow(dead_code)]
pub trait Texts: Sized {
    fn new() -> Self;
    fn parse(text: &str) -> Option<Self>;
    fn load(&mut self, bytes: &[u8], magic: [u8; 2]);
    fn print(&self) -> String;
    fn parts(&self) -> (Option<Vec<u8>>, Vec<String>);
}
