radio.song:
  ballad: {pk: 7, title: Naima, genre: {name: Jazz}}
