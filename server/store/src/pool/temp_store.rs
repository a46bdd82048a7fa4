//! Where SQLite keeps the journal that can undo one statement.
//!
//! Beyond 64 KiB it goes to a temporary file, which is slow to create and delete for each transaction. Memory is safe
//! only where the statements are bounded: deleting a client, or a migration, can touch the whole database.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use sqlx::{Executor, sqlite::SqlitePoolOptions};

tokio::task_local! {
    static IN_MEMORY: ();
}

/// Runs `begin`, whose transaction then keeps its statement journals in memory. It changes nothing on PostgreSQL.
pub(crate) fn with_journal_in_memory<F: Future>(begin: F) -> impl Future<Output = F::Output> {
    IN_MEMORY.scope((), begin)
}

/// For a pool of one connection. SQLite reads `temp_store` at `BEGIN`, so it is set as the connection is handed out.
pub(super) fn set_on_acquire(pool: SqlitePoolOptions) -> SqlitePoolOptions {
    // After a reconnection this can be true in error, which costs only speed until the next other write.
    let was_in_memory = AtomicBool::new(false);
    pool.before_acquire(move |connection, _| {
        let in_memory = IN_MEMORY.try_with(|()| ()).is_ok();
        let has_changed = was_in_memory.swap(in_memory, Relaxed) != in_memory;
        Box::pin(async move {
            if has_changed {
                let pragma = if in_memory { "PRAGMA temp_store = MEMORY" } else { "PRAGMA temp_store = FILE" };
                connection.execute(pragma).await?;
            }
            Ok(true)
        })
    })
}
