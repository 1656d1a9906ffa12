fn main() {
    offcut::run()
}
