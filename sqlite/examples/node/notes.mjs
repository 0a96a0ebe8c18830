// node notes.mjs PATH/TO/libtantivy_han_sqlite
import Database from "better-sqlite3";

const db = new Database(":memory:");
db.loadExtension(process.argv[2]);
db.exec("CREATE VIRTUAL TABLE notes USING fts5(body, tokenize='han')");
db.prepare("INSERT INTO notes VALUES (?)").run("市立図書館は月曜休館です");

const search = db.prepare("SELECT han_snippet(notes, 0) FROM notes(han_query(?)) ORDER BY rank");
console.log(search.pluck().get("图书馆"));
