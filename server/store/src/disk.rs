//! The disk under a SQLite database. PostgreSQL's is out of sight.

use std::{fs, path::Path};

use sea_orm::{ConnectionTrait, DbBackend, Statement};

use crate::{Queries, Store, StoreError, error::Result, pool::WAL_BYTES};

/// Request events leave this much of the disk free, or a quarter of a small one. It is the room for deleting them,
/// which needs the write-ahead log, and for every other write.
const RESERVE_BYTES: u64 = 64 << 20;
/// What one small transaction can need, as it splits a page in each index.
const TRANSACTION_BYTES: u64 = 128 << 10;

const FILE_AND_PAGES: &str = "SELECT file, page_count * page_size, freelist_count * page_size \
    FROM pragma_database_list, pragma_page_size, pragma_page_count, pragma_freelist_count WHERE name = 'main'";

/// The space that a SQLite database has, in bytes.
#[derive(Clone, Copy, Debug)]
pub struct Disk {
    capacity: u64,
    /// What is left once the pages in the write-ahead log are in the main file.
    available: u64,
    /// Free pages inside the main file. SQLite uses them before it grows the file.
    reusable: u64,
    wal: u64,
}

impl Disk {
    /// Whether writing events of this size could reach into the reserve.
    pub fn is_low(&self, event_bytes: u64) -> bool {
        self.available < RESERVE_BYTES.min(self.capacity / 4) + space_for(event_bytes)
    }

    /// How much has to be deleted so that events of this size leave the reserve alone.
    pub fn shortfall(&self, event_bytes: u64) -> u64 {
        if self.is_low(event_bytes) { space_for(event_bytes).saturating_sub(self.reusable) } else { 0 }
    }
}

/// At worst, a row leaves half of its page empty.
fn space_for(event_bytes: u64) -> u64 {
    2 * event_bytes + TRANSACTION_BYTES
}

impl Queries<'_> {
    /// The database's disk, if it is a local one whose size is known.
    pub async fn disk(&self) -> Result<Option<Disk>> {
        if self.db.get_database_backend() != DbBackend::Sqlite {
            return Ok(None);
        }
        let row = self.db.query_one_raw(Statement::from_string(DbBackend::Sqlite, FILE_AND_PAGES)).await?;
        let Some(row) = row else { return Ok(None) };
        let (file, size, reusable): (String, i64, i64) = row.try_get_many_by_index()?;
        Ok(space_of(Path::new(&file), size.unsigned_abs()).map(|(capacity, available)| Disk {
            capacity,
            available,
            reusable: reusable.unsigned_abs(),
            wal: fs::metadata(format!("{file}-wal")).map_or(0, |wal| wal.len()),
        }))
    }
}

impl Store {
    /// Succeeds if a write is committed now and the disk is not full. It changes no data.
    pub async fn check_writable(&self) -> Result<()> {
        self.write_nothing().await?;
        match self.read().disk().await? {
            Some(disk) if disk.available < TRANSACTION_BYTES => Err(StoreError::disk_full()),
            Some(_) | None => Ok(()),
        }
    }

    /// Copies SQLite's write-ahead log into the main file, and shrinks it if a burst made it grow. It waits for no
    /// reader, and returns `false` if one still needs part of the log, which then keeps growing.
    pub async fn checkpoint(&self) -> Result<bool> {
        if self.writer.get_database_backend() != DbBackend::Sqlite {
            return Ok(true);
        }
        let pragma = Statement::from_string(DbBackend::Sqlite, "PRAGMA wal_checkpoint(PASSIVE)");
        let Some(row) = self.writer.query_one_raw(pragma).await? else { return Ok(false) };
        let (busy, frames, copied): (i64, i64, i64) = row.try_get_many_by_index()?;
        if busy != 0 || copied < frames {
            return Ok(false);
        }
        // The file is truncated by the first write after a complete checkpoint.
        if self.read().disk().await?.is_some_and(|disk| disk.wal > WAL_BYTES) {
            self.write_nothing().await?;
        }
        Ok(true)
    }

    async fn write_nothing(&self) -> Result<()> {
        let transaction = self.begin().await?;
        transaction.touch_totals().await?;
        transaction.commit().await
    }
}

/// The capacity for a file, and what is left of it when the file has grown to `size`.
#[cfg(unix)]
fn space_of(file: &Path, size: u64) -> Option<(u64, u64)> {
    use rustix::process::{Resource, getrlimit};
    let disk = rustix::fs::statvfs(file).ok().filter(|disk| disk.f_blocks > 0)?;
    let growth = size.saturating_sub(fs::metadata(file).ok()?.len());
    let limit = getrlimit(Resource::Fsize).current.unwrap_or(u64::MAX);
    let [capacity, free] = [disk.f_blocks, disk.f_bavail].map(|blocks| blocks.saturating_mul(disk.f_frsize));
    Some((capacity.min(limit), free.saturating_sub(growth).min(limit.saturating_sub(size))))
}

#[cfg(not(unix))]
fn space_of(_: &Path, _: u64) -> Option<(u64, u64)> {
    None
}
