fn main() {
    // `sqlx::migrate!` embeds the folder, and Cargo would not notice a new file in it.
    println!("cargo:rerun-if-changed=migrations");
    // Queries are checked against `.sqlx`, or a DATABASE_URL that is set for running the service would break the build.
    println!("cargo:rerun-if-env-changed=SQLX_OFFLINE");
    if std::env::var_os("SQLX_OFFLINE").is_none() {
        println!("cargo:rustc-env=SQLX_OFFLINE=true");
    }
}
