create table band (id bigint auto_increment primary key, name varchar(50) not null);
create table genre (id bigint primary key, title varchar(40) not null);
create table album (
  id bigint primary key,
  title varchar(100) not null,
  notes varchar(200),
  format varchar(10) not null,
  city varchar(40),
  band_id bigint not null,
  foreign key (band_id) references band (id)
);
create table album_genres (album_id bigint, genre_id bigint, primary key (album_id, genre_id),
  foreign key (album_id) references album (id),
  foreign key (genre_id) references genre (id));
