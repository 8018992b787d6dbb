/// A temporary folder for the paths of one side. `path` leads into the newest one.
struct SideFolder(std::path::PathBuf);
static SIDE_FILES: std::sync::OnceLock<std::sync::Mutex<std::path::PathBuf>> = std::sync::OnceLock::new();
#[allow(dead_code)]
impl SideFolder {
    fn new() -> Self {
        let random = std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), ());
        let name = std::format!("mica-paths-{:08x}-{random:016x}", std::process::id());
        let folder = Self(std::env::temp_dir().join(name));
        folder.create();
        folder
    }
    fn create(&self) {
        let files = self.0.join("mica-files");
        std::fs::create_dir(&self.0).unwrap();
        std::fs::create_dir(&files).unwrap();
        *SIDE_FILES.get_or_init(std::sync::Mutex::default).lock().unwrap() = files;
    }
    fn renew(&self) {
        let _ = std::fs::remove_dir_all(&self.0);
        self.create();
    }
    fn path(name: &str) -> std::path::PathBuf {
        SIDE_FILES.get().unwrap().lock().unwrap().join(name)
    }
}
impl std::ops::Drop for SideFolder {
    fn drop(&mut self) {
        let _ = std::fs::remove_dir_all(&self.0);
    }
}
