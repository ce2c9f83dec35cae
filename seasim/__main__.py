from seasim.cli import main

raise SystemExit(main())
