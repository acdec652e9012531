firstout: 1
department: {name: Millbrook Fire, slug: millbrook, time_zone: America/Chicago}
roster:
  agencies: [{code: MFD, name: Millbrook Fire}]
  stations: [{code: '1', agency: MFD}, {code: '2', agency: MFD}, {code: '3', agency: MFD}]
  apparatus:
  - {code: E1, station: '1', agency: MFD, types: [engine], aliases: [Engine 1]}
  - {code: L1, station: '1', agency: MFD, types: [ladder]}
  - {code: M1, station: '1', agency: MFD, types: [medic]}
  - {code: E2, station: '2', agency: MFD, types: [engine]}
  - {code: T2, station: '2', agency: MFD, types: [tender]}
  - {code: E3, station: '3', agency: MFD, types: [engine]}
  - {code: E4, station: '3', agency: MFD, types: [engine]}
  - {code: T3, station: '3', agency: MFD, types: [tender]}
schedule:
  revisions:
  - plans:
      channels: [Red, Blue]
      default_order: [{station: '1'}, {station: '2'}, {station: '3'}]
      facts: [{code: verified, name: Verified}, {code: working, name: Working fire}, {code: pets}]
      zones:
      - {code: north, name: North side, order: [{station: '1'}, {station: '2'}, {station: '3'}]}
      - {code: south, name: South side, order: [{station: '3'}, {station: '2'}, {station: '1'}]}
      packages:
      - {code: WATER, name: Water supply, lines: [{who: [{type: tender}], count: 2}]}
      call_types:
      - {code: EMS, name: Medical, category: medical, levels: [{lines: [{who: [{type: medic}]}]}]}
      - {code: ALARM, name: Fire alarm, levels: [{lines: [{who: [{type: engine}], mode: routine}]}]}
      - {code: DRILL, name: Drill, levels: [{lines: [{kind: channel}]}]}
      - code: HOUSE
        name: House fire
        minimum: {engine: 1}
        levels:
        - name: Still
          lines:
          - {who: [{type: engine}], count: 2, role: attack}
          - who: [{type: ladder}]
            mode: routine
            other_mode_when: {fact: verified, equals: true}
          - {when: {fact: working, equals: true}, who: [{type: tender}]}
          - {when: {fact: working, equals: false}, kind: note, text: Investigate first.}
          - {kind: channel}
        - name: Box
          lines:
          - {who: [{ask: Oakdale, type: ladder}]}
          - {kind: cover, station: '1', who: [{type: engine}]}
          - {kind: cover, station: '2', who: [{ask: Elmwood, type: engine}]}
        - name: General
          lines:
          - {who: [{unit: E3}]}
          - {who: [{ask: Elmwood, type: engine}]}
