create table band (id bigint auto_increment primary key, name varchar(50) not null);
create table genre (id bigint primary key, title varchar(40) not null);
create table album (
  id bigint primary key,
  title varchar(100) not null,
  notes varchar(200),
  format varchar(10) not null,
  city varchar(40),
  band_id bigint not null references band (id)
);
create table album_genres (album_id bigint references album (id), genre_id bigint references genre (id), primary key (album_id, genre_id));
