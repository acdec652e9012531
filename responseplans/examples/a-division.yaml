firstout: 1
department:
  name: A Division
  time_zone: America/Los_Angeles
  location: {lat: 44.03, lon: -123.35}
  notice: Illustrative example, not any department's current policy. Rosters, places and travel times are partly invented.
  slug: a-division
roster:
  agencies: [{code: DISTRICT, name: The fire district}]
  stations:
  - {code: 11-1, name: Station 11-1, agency: DISTRICT, location: {lat: 44.049, lon: -123.352}}
  - {code: 11-2, name: Station 11-2, agency: DISTRICT, location: {lat: 44.068, lon: -123.36}}
  - {code: 18-1, name: Station 18-1, agency: DISTRICT, location: {lat: 44.0, lon: -123.335}}
  - {code: 18-2, name: Station 18-2, agency: DISTRICT, location: {lat: 43.965, lon: -123.36}}
  - {code: 18-3, name: Station 18-3, agency: DISTRICT, location: {lat: 44.005, lon: -123.29}}
  - {code: 11-4, name: Station 11-4, agency: DISTRICT, location: {lat: 44.055, lon: -123.44}}
  - {code: 11-5, name: Station 11-5, agency: DISTRICT, location: {lat: 44.06, lon: -123.28}}
  apparatus:
  - {code: E11-1, station: 11-1, agency: DISTRICT, types: [engine]}
  - {code: R11-1, station: 11-1, agency: DISTRICT, types: [rescue]}
  - {code: T11-1, station: 11-1, agency: DISTRICT, types: [tender]}
  - {code: B11-1, station: 11-1, agency: DISTRICT, types: [brush]}
  - {code: DUTY, station: 11-1, agency: DISTRICT, types: [officer]}
  - {code: E11-2, station: 11-2, agency: DISTRICT, types: [engine]}
  - {code: R11-2, station: 11-2, agency: DISTRICT, types: [rescue]}
  - {code: T11-2, station: 11-2, agency: DISTRICT, types: [tender]}
  - {code: E18-1, station: 18-1, agency: DISTRICT, types: [engine]}
  - {code: R18-1, station: 18-1, agency: DISTRICT, types: [rescue]}
  - {code: T18-1, station: 18-1, agency: DISTRICT, types: [tender]}
  - {code: B18-1, station: 18-1, agency: DISTRICT, types: [brush]}
  - {code: E18-2, station: 18-2, agency: DISTRICT, types: [engine]}
  - {code: E18-3, station: 18-3, agency: DISTRICT, types: [engine]}
  - {code: R18-3, station: 18-3, agency: DISTRICT, types: [rescue]}
  - {code: T18-3, station: 18-3, agency: DISTRICT, types: [tender]}
  - {code: E11-4, station: 11-4, agency: DISTRICT, types: [engine]}
  - {code: R11-4, station: 11-4, agency: DISTRICT, types: [rescue]}
  - {code: T11-4, station: 11-4, agency: DISTRICT, types: [tender]}
  - {code: E11-5, station: 11-5, agency: DISTRICT, types: [engine]}
places:
  shapes:
  - code: division-a
    geometry: POLYGON ((-123.47 44.03, -123.42 43.94, -123.3 43.94, -123.25 44, -123.25 44.09, -123.47 44.09, -123.47 44.03))
  - code: hwy-126
    geometry: POLYGON ((-123.47 44.058, -123.38 44.056, -123.38 44.059, -123.47 44.061, -123.47 44.058))
  addresses:
  - street: Territorial Road
    from_number: 84000
    to_number: 85999
    zones: [division-a, south-of-perkins, south-of-fleck]
  - street: Territorial Road
    from_number: 86000
    to_number: 87499
    zones: [division-a, south-of-perkins]
  - street: Territorial Road
    from_number: 87500
    to_number: 89999
    zones: [division-a, north-of-perkins]
  - street: Central Road
    from_number: 85000
    to_number: 86499
    zones: [division-a, central-south, south-of-fleck]
  - street: Central Road
    from_number: 86500
    to_number: 88499
    zones: [division-a, north-of-fleck]
  - street: Vaughn Road
    from_number: 22000
    to_number: 22999
    zones: [division-a, vaughn-west-of-mill, vaughn-126-to-bolton]
  - street: Vaughn Road
    from_number: 23000
    to_number: 23499
    zones: [division-a, vaughn-west-of-mill]
  - street: Vaughn Road
    from_number: 23500
    to_number: 24999
    zones: [division-a, vaughn-east-of-mill]
  - {street: Highway 126, zones: [division-a, hwy-126]}
  - {street: Wolf Creek Road, zones: [division-a, wolf-creek]}
  - {street: Panther Creek Road, zones: [division-a, wolf-creek]}
  - {street: Perkins Road, zones: [division-a]}
  - {street: Fleck Road, zones: [division-a]}
  - {street: Territorial Road, cross_street: Perkins Road, location: {lat: 44.036, lon: -123.352}}
  - name: The mill
    number: '23500'
    street: Vaughn Road
    zones: [division-a, vaughn-east-of-mill]
    location: {lat: 44.015, lon: -123.42}
    notes: Draft from the log pond, by the east gate.
sogs:
- number: 1.4.2
  review_months: 12
  revisions:
  - subject: First alarm response, A Division
    purpose: Gives every emergency in the division an adequate first alarm, while leaving units free for the next call.
    scope: A Division.
    body: |
      The guideline behind this example prints no adoption, review or revision date, so none is recorded.

      ## Releasing units

      As soon as the minimum for a call is on scene, the units not needed go home or fill the empty stations.

      ## The duty officer

      An officer's vehicle is welcome on any call, but the chief or weekend duty officer judges from the dispatch whether to go. A crew that needs an officer and has none coming asks for another tone.

      ## Fires

      Stations 11-1, 18-1 and 11-2 send their engines and rescues everywhere, and their tenders wherever there are no hydrants. The outer stations add units along their own roads: 18-2 and 18-3 to the south, 11-5 to the north, and 11-4 on Highway 126 and the near end of Vaughn Road. Natural cover fires add the brush engines.

      ## Medical calls

      The same three stations send rescues, except that 11-4 takes the place of 18-1 north of Perkins Road and west of the mill. Station 18-3 joins in to the south along Central Road, and 18-2's engine on Wolf Creek and Panther Creek Roads.

      ## Crashes

      A crash is a medical call with an engine added, unless an engine is already going as a rescue.
schedule:
  sog: 1.4.2
  revisions:
  - summary: The guideline's response schedule, as an example.
    sog_revision: 1
    plans:
      default_order:
      - {station: 11-1}
      - {station: 18-1}
      - {station: 11-2}
      - {station: 18-3}
      - {station: 11-4}
      - {station: 18-2}
      - {station: 11-5}
      facts:
      - code: hydrants
        name: Hydrants
        yes_words: there are hydrants
        no_words: there are no hydrants
        default: true
      zones:
      - code: division-a
        name: A Division
        order:
        - {station: 11-1}
        - {station: 18-1}
        - {station: 11-2}
        - {station: 18-3}
        - {station: 11-4}
        - {station: 18-2}
        - {station: 11-5}
      - {code: north-of-perkins, name: North of Perkins Road}
      - {code: south-of-perkins, name: South of Perkins Road}
      - {code: north-of-fleck, name: North of Fleck Road}
      - {code: south-of-fleck, name: South of Fleck Road}
      - {code: vaughn-east-of-mill, name: 'Vaughn Road, east of the mill'}
      - {code: vaughn-west-of-mill, name: 'Vaughn Road, west of the mill'}
      - {code: vaughn-126-to-bolton, name: 'Vaughn Road, Highway 126 to Bolton Hill Road'}
      - {code: hwy-126, name: Highway 126}
      - {code: central-south, name: 'Central Road south, to Crow Road'}
      - {code: wolf-creek, name: Wolf Creek and Panther Creek Roads}
      call_types:
      - code: FIRE
        name: Fire
        aliases: [Structure fire]
        levels:
        - lines:
          - {who: [{unit: E11-1}], section: Fires}
          - {who: [{unit: E18-1}], section: Fires}
          - {who: [{unit: E11-2}], section: Fires}
          - {when: {fact: hydrants, equals: false}, who: [{unit: T11-1}], section: Fires}
          - {when: {fact: hydrants, equals: false}, who: [{unit: T11-2}], section: Fires}
          - {when: {fact: hydrants, equals: false}, who: [{unit: T18-1}], section: Fires}
          - {when: {zone: [south-of-fleck]}, who: [{unit: E18-2}], section: Fires}
          - when: {zone: [south-of-perkins, south-of-fleck, vaughn-east-of-mill]}
            who: [{unit: E18-3}]
            section: Fires
          - when:
              all:
              - {zone: [south-of-perkins, south-of-fleck, vaughn-east-of-mill]}
              - {fact: hydrants, equals: false}
            who: [{unit: T18-3}]
            role: auxiliary tender
            section: Fires
          - {when: {zone: [north-of-perkins, north-of-fleck]}, who: [{unit: E11-5}], section: Fires}
          - {when: {zone: [hwy-126, vaughn-126-to-bolton]}, who: [{unit: E11-4}], section: Fires}
          - when: {all: [{zone: [hwy-126, vaughn-126-to-bolton]}, {fact: hydrants, equals: false}]}
            who: [{unit: T11-4}]
            role: auxiliary tender
            section: Fires
          - {who: [{unit: R11-1}], section: Fires}
          - {who: [{unit: R18-1}], section: Fires}
          - {who: [{unit: R11-2}], section: Fires}
          - {when: {zone: [vaughn-126-to-bolton]}, who: [{unit: R11-4}], section: Fires}
        minimum: {engine: 2, rescue: 1}
        readings:
        - A unit that can't go is a shortfall, with no stand-in. The minimums for releasing units are invented.
        - Auxiliary tenders go only where there are no hydrants.
      - code: NATURAL-COVER
        name: Natural cover fire
        aliases: [Brush fire, Grass fire]
        treat_as: [{call_type: FIRE}]
        minimum: {engine: 1, brush: 2}
        readings: ['This is a fire, plus both brush engines.']
      - code: MEDICAL
        name: Medical call
        aliases: [EMS]
        category: medical
        levels:
        - lines:
          - {who: [{unit: R11-1}], section: Medical calls}
          - {who: [{unit: R11-2}], section: Medical calls}
          - when: {none: [{zone: [north-of-perkins, vaughn-west-of-mill]}]}
            who: [{unit: R18-1}]
            section: Medical calls
          - when: {zone: [north-of-perkins, vaughn-west-of-mill]}
            who: [{unit: R11-4}]
            section: Medical calls
          - {when: {zone: [central-south]}, who: [{unit: R18-3}], section: Medical calls}
          - {when: {zone: [wolf-creek]}, who: [{unit: E18-2}], role: rescue, section: Medical calls}
        minimum: {rescue: 1}
        readings:
        - A unit that can't go is a shortfall, with no stand-in. The minimums for releasing units are invented.
      - code: MVA
        name: Motor vehicle accident
        aliases: [Crash]
        treat_as: [{call_type: MEDICAL}]
        minimum: {rescue: 1, engine: 1}
        readings: ['This is the medical plan, plus an engine unless one already goes as a rescue.']
      rules:
      - code: brush
        name: Brush engines on natural cover fires
        call_types: [NATURAL-COVER]
        lines: [{who: [{unit: B11-1}], section: Fires}, {who: [{unit: B18-1}], section: Fires}]
        section: Fires
      - code: crash-engine
        name: An engine on every crash
        call_types: [MVA]
        lines: [{kind: make_sure, who: [{type: engine}], section: Crashes}]
        section: Crashes
      - code: duty-officer
        name: The duty officer may respond
        lines:
        - kind: on_request
          who: [{unit: DUTY}]
          section: The duty officer
          text: Tone again if an officer is needed and none is coming.
        section: The duty officer
